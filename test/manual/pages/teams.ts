import { HOME } from '../team.ts';

export default { replace: HOME };
