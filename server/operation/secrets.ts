const HIDDEN = '***';
/** A shorter one would match ordinary words. */
const SHORTEST = 6;

const known = new Set<string>();

/** Notes a setting's value, so that it is hidden wherever a text of someone else's making quotes it. */
export function keepSecret(value: string): void {
  const password = URL.canParse(value) ? new URL(value).password : '';
  for (const secret of [value, password]) if (secret.length >= SHORTEST) known.add(secret);
}

/** Hides the known secrets, API tokens, and the password and query of any URL. */
export function withoutSecrets(text: string): string {
  return [...known]
    .reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), text)
    .replace(/\bfft_[\w-]+/g, HIDDEN)
    .replace(/(?<=:\/\/)\S{1,2000}/g, (rest) =>
      rest.replace(/^[^/]*@/, `${HIDDEN}@`).replace(/([?#]).*/, `$1${HIDDEN}`),
    );
}
