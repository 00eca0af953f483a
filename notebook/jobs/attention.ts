/** A page that nobody uses must stop asking, or its login would never end for lack of use. */
const UNATTENDED_MS = 10 * 60_000;

let lastUse = Date.now();
for (const type of ['pointermove', 'pointerdown', 'keydown', 'focus'])
  addEventListener(type, () => (lastUse = Date.now()), { passive: true, capture: true });

export function isAttended(): boolean {
  return !document.hidden && Date.now() - lastUse < UNATTENDED_MS;
}
