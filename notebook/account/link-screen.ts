export { signedOut as screen } from '../team/screen-page.ts';
