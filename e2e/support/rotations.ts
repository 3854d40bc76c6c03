import { listAll, runJobs } from './fleets.js';

export async function startRotation(headEnd, request, route = '/v1/key-rotations') {
  const { status, body } = await headEnd.api('POST', route, request);
  if (status !== 202) throw new Error(body.error.message);
  return body;
}

/** The meters of a rotation, once they have all ended. */
export async function membersOf(headEnd, { id }) {
  const route = `/v1/key-rotations/${id}`;
  await headEnd.waitFor(async () => (await headEnd.api('GET', route)).body.finished, 120_000);
  return listAll(headEnd, `${route}/meters`);
}

export const keysOf = async (headEnd, { id }) => (await headEnd.api('GET', `/v1/keys/${id}`)).body;

export const unsuccessful = (outcomes) => outcomes.filter(({ state }) => state !== 'succeeded');

export async function expectReadable(headEnd, target) {
  expect(unsuccessful(await runJobs(headEnd, 'read-clock', target))).toEqual([]);
}
