import { beforeAll, expect, it } from 'vitest';
import { ok, onBothStores, useTeam } from '../../support/team.ts';

onBothStores((engine) => {
  const team = useTeam({ engine });
  let root;
  beforeAll(async () => {
    await team.addUser('root', { administrator: true, groups: ['sales'] });
    root = await team.as('root');
  });

  it('copies a user', async () => {
    expect(await ok(root.post('users', { name: 'ann', copyOf: 'root' }))).toMatchObject({ groups: ['sales'] });
  });
});
