// Writes the set for this release's store: node test/released/write.js, after a build.
import { startVitest } from 'vitest/node';

// Vitest runs it because the code that furnishes a store is the tests'.
await startVitest('test', [], { include: ['test/released/write-set.ts'], run: true, watch: false });
