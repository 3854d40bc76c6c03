import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { asScalerUnit, scaleValue } from '@meterhead/cosem';
import { fromHex, obisFromBytes, payloadOf, unprotect } from '@meterhead/dlms';
import { nodeCrypto } from '@meterhead/transport';
import { connect } from '../testing/connect.js';
import { useFleets } from '../testing/scenario.js';

const start = useFleets();
const ENERGY = { classId: 3, obis: '1-0:1.8.0.255', attribute: 2 };
const WRAPPER_HEADER = 8;

test('the inventory has a link and keys of its own for each meter', async () => {
  const { fleet, rows } = await start({ count: 3, metersPerPort: 2, framing: 'hdlc' });
  const [first, second] = fleet.ports;
  const link = (port, physical) =>
    `tcp://127.0.0.1:${port}?framing=hdlc&physical=${physical}&addressSize=4&sessions=64`;
  expect(rows.map((row) => row.link)).toEqual([link(first, 17), link(first, 18), link(second, 17)]);
  expect(new Set(rows.flatMap(({ ek, ak, kek }) => [ek, ak, kek])).size).toBe(9);
  expect(fleet.inventoryCsv()).toMatch(
    /^id,profile,time_zone,link,system_title,group,ek,ak,kek\n(SIM.*\n){3}$/,
  );
  expect((await (await connect(rows[2])).get(ENERGY)).value).toBe(
    Number(fleet.meters[2].registersAt()[0].value),
  );
});

test('a seed decides everything', async () => {
  const runs = await Promise.all([1, 1, 2].map((seed) => start({ seed })));
  const [a, b, c] = runs.map(({ row, meter }) => [row.ek, meter.ledger('daily')]);
  expect(a).toEqual(b);
  expect(a[0]).not.toEqual(c[0]);
  expect(a[1]).not.toEqual(c[1]);
});

test('drops about the share of sessions that it is told to', async () => {
  const { rows } = await start({ count: 60, faults: { dropRate: 0.5 } });
  const outcomes = await Promise.allSettled(
    rows.map(async (row) => {
      const session = await connect(row);
      for (let i = 0; i < 4; i++) await session.get(ENERGY);
    }),
  );
  const dropped = outcomes.filter(({ reason }) => reason?.code === 'link-closed');
  expect(dropped.length).toBeGreaterThan(18);
  expect(dropped.length).toBeLessThan(42);
});

test('a stalled meter lets the client time out', async () => {
  const { row } = await start({ faults: { stall: true } });
  await expect(connect(row, { timeoutMs: 200 })).rejects.toMatchObject({ code: 'link-timeout' });
});

async function receiver(protocol) {
  if (protocol === 'udp') {
    const socket = createSocket('udp4').bind(0, '127.0.0.1');
    await once(socket, 'listening');
    return { socket, received: once(socket, 'message').then(([bytes]) => bytes) };
  }
  const socket = createServer().listen(0, '127.0.0.1');
  await once(socket, 'listening');
  return { socket, received: once(socket, 'connection').then(([peer]) => buffer(peer)) };
}

test.each(['tcp', 'udp'])('pushes its registers over %s, ciphered', async (protocol) => {
  const { fleet, row, meter } = await start();
  const { socket, received } = await receiver(protocol);
  expect(await fleet.push(`${protocol}://127.0.0.1:${socket.address().port}`)).toBe(1);
  const bytes = (await received).subarray(WRAPPER_HEADER);
  socket.close();

  const push = unprotect(bytes, { crypto: nodeCrypto, ek: fromHex(row.ek), ak: fromHex(row.ak) });
  expect(push.protection).toMatchObject({ authenticated: true, encrypted: true });
  const readings = payloadOf(push.apdu)[0].value.map(({ value: [name, raw, scaling] }) => {
    const { scaler, unit } = asScalerUnit(scaling);
    return {
      obis: obisFromBytes(name.value),
      time: '2026-10-26T10:07:00Z',
      value: scaleValue(raw, scaler),
      unit,
    };
  });
  expect(readings).toEqual(meter.registersAt());
});

test.each([
  [{ profile: 'nope' }, /no simulated "nope" meter. Choose from: .*generic/],
  [{ count: 0 }, /count must be a whole number/],
  [{ timeZone: 'Mars' }, /not a time zone/],
  [{ pushTo: 'push:' }, /Pushes go to/],
])('refuses %j', (options, message) => expect(start(options)).rejects.toThrow(message));

test('says when its port is taken', async () => {
  const { fleet } = await start();
  await expect(start({ port: fleet.ports[0] })).rejects.toMatchObject({ code: 'cannot-listen' });
});
