import { parseLink } from '@meterhead/transport';
import { converse, withGuruxJava } from '../e2e/interop/peer.js';

const WARM_UP_SECONDS = 15;
const THREAD_COUNTS = [4, 16, 64, 200];
/** Above the counters that our own client has used, and further apart than a session needs. */
const COUNTERS_PER_PASS = 1000;

/** Runs `work` with a function that gives Gurux Java a task: see Peer.java. */
async function withPeer(work) {
  const source = new URL('Peer.java', import.meta.url);
  // The collector that costs the least CPU time, with room enough to run seldom.
  const options = ['-XX:+UseSerialGC', '-Xmn256m', '-Duser.timezone=UTC'];
  const { ask, stop } = converse('java', ...options, ...withGuruxJava(source));
  try {
    return await work(async (task) => JSON.parse(await ask(JSON.stringify(task))));
  } finally {
    stop();
  }
}

export const peerDecodes = (task) => withPeer((run) => run(task));

/** The peer's fastest pass over a fleet: its seconds, its threads and each meter's last value. */
export function peerSessions(fleet) {
  const meters = [...fleet.inventory()].map(({ link, ek, ak }) => {
    const { port, address } = parseLink(link);
    return { port, address: address.server ?? 1, ek, ak };
  });
  const task = { work: 'sessions', meters, now: fleet.meters[0].now() };
  return withPeer(async (run) => {
    let firstCounter = 0;
    async function pass(threads) {
      firstCounter += COUNTERS_PER_PASS;
      return { threads, ...(await run({ ...task, threads, firstCounter })) };
    }
    for (let warm = 0; warm < WARM_UP_SECONDS;) warm += (await pass(THREAD_COUNTS[1])).seconds;
    const passes = [];
    for (const threads of THREAD_COUNTS) passes.push(await pass(threads));
    return passes.toSorted((a, b) => a.seconds - b.seconds)[0];
  });
}
