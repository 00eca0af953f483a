export { derivationOf, type Descriptor, descriptorParents, splitPart } from './definitions.ts';
export { withDescriptors } from './with-descriptors.ts';
