import { once } from 'node:events';
import { connect } from 'node:net';
import { classes, cosemObject, isoTime, MINUTE_MS } from '@meterhead/cosem';
import { encodeWrapper } from '@meterhead/dlms';
import { benchFleet, checkExport, untilStored, withHeadEnd } from './support/fleet.js';
import { cpuSecondsOf, seconds } from './support/measure.js';
import { servers } from './support/servers.js';

const METERS = 5000;
const CONNECTIONS = 50;
const VALUES = 10;
const pushSetup = cosemObject(classes.pushSetup, '0-0:25.9.0.255');

/** Each meter pushes ten registers every quarter of an hour. The bytes are made beforehand. */
function prepare(meters, rounds) {
  const list = meters[0].read(pushSetup, 'pushObjectList').slice(0, VALUES);
  for (const meter of meters) meter.write(pushSetup, 'pushObjectList', list);
  const streams = Array.from({ length: CONNECTIONS }, () => []);
  const times = [];
  for (let round = 0; round < rounds; round++) {
    meters[0].setup.clock.advance(15 * MINUTE_MS);
    times.push(meters[0].now());
    for (const [index, meter] of meters.entries()) {
      streams[index % CONNECTIONS].push(encodeWrapper(1, 1, meter.buildPush()[0]));
    }
  }
  const pushed = (meter) =>
    times.flatMap((time) =>
      meter.registersAt(time).filter(({ obis }) => list.some((one) => one.obis === obis)),
    );
  return {
    streams: streams.map((frames) => Buffer.concat(frames)),
    last: isoTime(times.at(-1)),
    pushed,
  };
}

async function receive(rounds, options) {
  const fleet = await benchFleet(METERS);
  const { streams, last, pushed } = prepare(fleet.meters, rounds);
  return withHeadEnd([fleet], options, async (headEnd) => {
    const cpuBefore = cpuSecondsOf(headEnd);
    const took = await seconds(async () => {
      const sockets = streams.map((bytes) =>
        connect(headEnd.ports.pushPort, '127.0.0.1').end(bytes).resume(),
      );
      await Promise.all(sockets.map((socket) => once(socket, 'close')));
      // A connection's pushes keep their order, so these meters' are the last of all.
      for (const { id } of fleet.meters.slice(-CONNECTIONS)) {
        const route = `/v1/readings?meter=${id}&from=${last}&limit=1`;
        await headEnd.waitFor(async () => (await headEnd.api('GET', route)).body.items[0], 600_000);
      }
      await untilStored(headEnd);
    });
    const count = rounds * METERS;
    const cpuUs = ((cpuSecondsOf(headEnd) - cpuBefore) * 1e6) / count;
    await checkExport(headEnd, fleet.meters, pushed);
    return { rate: count / took, cpuUs };
  });
}

export async function* pushes({ full }) {
  const { rate, cpuUs } = await receive(full ? 30 : 10, {});
  yield {
    work: 'pushes to stored readings, embedded',
    figure: rate,
    unit: 'a second',
    atLeast: 5000,
  };
  yield { work: '  CPU time of the head-end', figure: cpuUs, unit: 'µs a push' };
}

export async function* pushesOnStack({ full }) {
  const { rate } = await receive(full ? 30 : 10, { servers: await servers() });
  yield {
    work: 'pushes to stored readings, Kafka and MongoDB',
    figure: rate,
    unit: 'a second',
    atLeast: 2500,
  };
}
