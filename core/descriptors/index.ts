export { withDescriptors } from './with-descriptors.ts';
