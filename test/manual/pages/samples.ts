export default { notRun: { 'UPDATE=1': 'It rewrites the files that test/datasets/demo.test.ts checks.' } };
