export { type DummyRun, runOnDummyData } from './run.ts';
