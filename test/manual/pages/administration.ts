import { API, TEAM } from '../team.ts';

export default {
  async before(desk) {
    await desk.run(TEAM);
    await desk.attempt(`curl '${API}/libraries/sales/notebooks/monthly/render?input.SINCE=never'`);
  },
  replace: { 'show 17': 'show 1' },
};
