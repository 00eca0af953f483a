export { listBody as verticalBody } from '../standard/list.ts';
