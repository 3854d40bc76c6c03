import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { peerSessions } from './peer.js';
import { benchFleet } from './support/fleet.js';

/** The client has a process of its own, as the head-end and the peer do. */
export async function* sessions({ full, earlier }) {
  const fleet = await benchFleet(full ? 10_000 : 3000);
  try {
    const client = fork(new URL('support/session-client.ts', import.meta.url));
    client.send([...fleet.inventory()]);
    const [{ seconds, lastValues }] = await once(client, 'message');
    const truth = fleet.meters.map(
      (meter) => meter.ledger('interval', meter.now() - 900_000).at(-1).value,
    );
    assert.deepEqual(lastValues, truth);
    earlier.bareSessions = fleet.meters.length / seconds;
    yield {
      work: 'whole sessions, nothing stored',
      figure: earlier.bareSessions,
      unit: 'a second',
    };
    const peer = await peerSessions(fleet);
    assert.deepEqual(peer.lastValues, truth);
    const work = `  Gurux Java, on ${peer.threads} threads`;
    yield { work, figure: fleet.meters.length / peer.seconds, unit: 'a second' };
    yield { work: '  our rate against it', figure: peer.seconds / seconds, unit: '×', atLeast: 1 };
  } finally {
    await fleet.close();
  }
}
