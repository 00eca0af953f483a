export { derivationOf, type Descriptor, descriptorParents, descriptorsOf, splitPart } from './definitions.ts';
export { withDescriptors } from './with-descriptors.ts';
