export default {
  notRun: { '<fanfold-report': 'It needs a browser: test/browser/element.test.ts loads this very block.' },
};
