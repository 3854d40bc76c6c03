import { startFleet } from '@meterhead/simulator';
import { importFleet, listAll } from './support/fleets.js';
import { startHeadEnd, waitFor } from './support/head-end.js';
import { membersOf, startRotation } from './support/rotations.js';

let headEnd, fleet;
beforeAll(async () => {
  headEnd = await startHeadEnd({ env: { METERHEAD_OLD_KEY_MINUTES: '0' } });
  fleet = await startFleet({ count: 1, days: 1 });
}, 120_000);
afterAll(() => Promise.all([headEnd?.stop(), fleet?.close()]));

test('a push that has waited through two rotations opens with the keys of its arrival', async () => {
  await fleet.push(`tcp://127.0.0.1:${headEnd.ports.pushPort}`);
  const { id } = await waitFor(async () => (await listAll(headEnd, '/v1/quarantine'))[0]);
  await importFleet(headEnd, fleet);
  for (let round = 0; round < 2; round++) {
    const members = await membersOf(headEnd, await startRotation(headEnd, { all: true }));
    expect(members).toMatchObject([{ state: 'succeeded' }]);
  }

  await headEnd.json('quarantine', 'replay', id);
  const query = { meter: fleet.meters[0].id, series: 'push' };
  await waitFor(async () => (await listAll(headEnd, '/v1/readings', query)).length > 0);
});
