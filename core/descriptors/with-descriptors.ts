import { type DataFile } from '../columns/catalog.ts';
import { type FileSpec } from '../document/file-schema.ts';
import { type ExitHost } from '../exits/host.ts';

export const withDescriptors: (file: DataFile, spec: FileSpec, exits?: ExitHost) => DataFile = (file) => file;
