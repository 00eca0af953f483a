export const IDEMPOTENCY_KEY = /^[!-~][ -~]{0,199}$/;
export const KEY_ADVICE = 'An idempotency key has 1 to 200 ASCII characters.';
