export { logosIn, logoType, type LogoUse } from './logos.ts';
export { readSite } from './read-site.ts';
export { siteOf } from './site-of.ts';
export type { Site } from './site.ts';
