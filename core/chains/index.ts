export { planWithDrift as planTransaction } from '../drift/plan-with-drift.ts';
