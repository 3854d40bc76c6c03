import { jsonRows } from '../e2e/support/exported.js';
import { listAll, runJobs } from '../e2e/support/fleets.js';
import { keysOf } from '../e2e/support/rotations.js';
import { IMAGE } from './workload.js';

const readingLine = (id, series, { time, obis, value, unit }) =>
  [id, series, time, obis, value, unit].join(' ');
const eventLine = (id, { time, code }) => [id, 'event', time, code].join(' ');

/** Every reading and event that the meters have recorded or pushed. */
function ledgerLines({ meters, pushes }) {
  return meters.flatMap((meter) => {
    const pushed = (pushes.times.get(meter) ?? []).flatMap((time) => meter.registersAt(time));
    return [
      ...meter.ledger('interval').map((reading) => readingLine(meter.id, 'interval', reading)),
      ...pushed.map((reading) => readingLine(meter.id, 'push', reading)),
      ...meter.events('standard').map((event) => eventLine(meter.id, event)),
    ];
  });
}

/** Compares the ledger with the receiver, which drops a batch that it has seen, as it is told to. */
export function compareDeliveries(workload, receiver) {
  const problems = [];
  const batches = new Map();
  for (const { headers, body, path, accepted } of receiver.requests) {
    const id = headers['webhook-id'];
    const earlier = batches.get(id);
    if (earlier && earlier.body !== body) problems.push(`Batch ${id} changed between attempts.`);
    batches.set(id, { body, path, accepted: accepted || earlier?.accepted });
  }
  const rowsAt = (wanted) =>
    [...batches.values()]
      .filter(({ path, accepted }) => accepted && path === wanted)
      .flatMap(({ body }) => jsonRows(body));
  const received = [
    ...rowsAt('/readings').map((row) => readingLine(row.meterId, row.series, row)),
    ...rowsAt('/events')
      .filter(({ log }) => log === 'standard')
      .map((row) => eventLine(row.meterId, row)),
  ];
  const ledger = ledgerLines(workload);
  // A log may hold the same event twice in one second.
  const due = new Map();
  for (const line of ledger) due.set(line, (due.get(line) ?? 0) + 1);
  for (const line of received) {
    if (due.get(line) > 0) due.set(line, due.get(line) - 1);
    else problems.push(`${due.has(line) ? 'Counted twice' : 'In no ledger'}: ${line}`);
  }
  const lost = [...due].flatMap(([line, count]) => (count > 0 ? `Lost: ${line}` : []));
  return { problems: [...problems, ...lost], complete: lost.length === 0, compared: ledger.length };
}

/** What the head-end has yet to finish. */
export async function unfinished(headEnd, { campaignId, pushes }) {
  const campaign = (await headEnd.api('GET', `/v1/firmware/campaigns/${campaignId}`)).body;
  const rotations = await listAll(headEnd, '/v1/key-rotations');
  const { items: subscriptions } = (await headEnd.api('GET', '/v1/subscriptions')).body;
  return [
    pushes.waiting > 0 && `${pushes.waiting} pushes were not taken.`,
    campaign.state === 'running' && `The campaign stands at ${JSON.stringify(campaign.steps)}.`,
    ...rotations.map(
      ({ finished, states }) => !finished && `A rotation stands at ${JSON.stringify(states)}.`,
    ),
    ...subscriptions.map(({ name, waiting }) => waiting > 0 && `Subscription ${name} lags.`),
  ].filter(Boolean);
}

async function failedRotations(headEnd, rotations) {
  const failures = await Promise.all(
    rotations.map(({ id }) =>
      listAll(headEnd, `/v1/key-rotations/${id}/meters`, { state: 'failed' }),
    ),
  );
  return failures
    .flat()
    .map(({ meterId, error }) => `${meterId} was not rotated: ${error?.message}`);
}

/** The state of the meters and their keys, once all is calm. */
export async function inspectMeters(headEnd, { meters, campaignId }) {
  const rotations = await listAll(headEnd, '/v1/key-rotations');
  const rotated = rotations.reduce((sum, { states }) => sum + states.succeeded, 0);
  const problems = await failedRotations(headEnd, rotations);
  if (rotated < meters.length) problems.push(`Only ${rotated} meters were rotated.`);
  // Between them these use every client whose keys were changed.
  for (const operation of ['read-profile', 'reconnect']) {
    for (const { meterId, state, error } of await runJobs(headEnd, operation, { all: true })) {
      if (state !== 'succeeded') problems.push(`${meterId} is locked out: ${error?.message}`);
    }
  }
  const members = await listAll(headEnd, `/v1/firmware/campaigns/${campaignId}/meters`);
  for (const meter of meters) {
    const { id, nonces, firmware } = meter;
    const { step, cause } = members.find(({ meterId }) => meterId === id);
    if (nonces.repeats.length > 0) problems.push(`${id} saw a nonce twice.`);
    if ((await keysOf(headEnd, meter)).inDoubt) problems.push(`The keys of ${id} are in doubt.`);
    if (firmware.version !== IMAGE || step !== 'upgraded') {
      problems.push(`${id} runs ${firmware.version}, and counts as ${step}: ${cause}`);
    }
  }
  return { problems, rotated };
}
