export default {
  typed: 'a long enough phrase\n',
  serve: ['--team'],
  blocks: {
    // The two commands are alternatives.
    async 'first-administrator'(desk, script) {
      const [withPassword, withLink] = script.split('\n');
      await desk.run(`${withLink.replace('--link', '--link --home other')}\n${withPassword}`);
      await desk.run(
        'fanfold admin libraries add sales\nfanfold admin notebooks publish sales.fanfold.yaml sales/weekly',
      );
    },
  },
  notRun: { '--oidc-issuer': 'It names a provider. The tests of signing in run these flags against a local one.' },
};
