import * as cosem from '@meterhead/cosem';
import { data } from '@meterhead/dlms';
import { connect } from '../../testing/connect.js';
import { useFleets } from '../../testing/scenario.js';

const { attributeOf, classes, cosemObject, encodeAttribute, methodOf } = cosem;
const start = useFleets();
const breaker = cosemObject(classes.disconnectControl, '0-0:96.3.10.255');
const [ON, OFF, READY] = ['connected', 'disconnected', 'ready-for-reconnection'];

test.each([
  [0, [ON, ON, ON, ON, ON]],
  [1, [OFF, READY, READY, ON, READY]],
  [2, [OFF, ON, ON, ON, READY]],
  [3, [OFF, READY, READY, ON, ON]],
  [4, [OFF, ON, ON, ON, ON]],
  [5, [OFF, READY, ON, ON, READY]],
  [6, [OFF, READY, ON, ON, ON]],
])('the breaker follows control mode %d', async (mode, expected) => {
  const { meter } = await start();
  meter.write(breaker, 'controlMode', mode);
  const triggers = [
    'remote-disconnect',
    'remote-reconnect',
    'local-reconnect',
    'manual-reconnect',
    'manual-disconnect',
  ];
  const states = triggers.map((trigger) => {
    meter.stimulate(breaker.obis, trigger);
    return meter.read(breaker, 'controlState');
  });
  expect(states).toEqual(expected);
});

test('a disconnection outlasts its session and stops the energy', async () => {
  const { row, meter, clock } = await start();
  const session = await connect(row);
  await session.action(methodOf(breaker, 'remoteDisconnect'), data.integer(0));
  await session.release();
  const [before] = meter.registersAt();
  clock.advance(cosem.DAY_MS);
  expect(await (await connect(row)).get(attributeOf(breaker, 'controlState'))).toEqual(
    data.enum(0),
  );
  expect(meter.registersAt()[0].value).toBe(before.value);
});

test('a scheduled disconnection happens at its own time', async () => {
  const { row, meter, clock } = await start();
  const schedule = cosemObject(classes.singleActionSchedule, '0-0:15.0.1.255');
  const when = [{ date: { year: 2026, month: 10, day: 27 }, time: { hour: 6, minute: 0 } }];
  const session = await connect(row);
  await session.set(
    attributeOf(schedule, 'executionTime'),
    encodeAttribute(schedule, 'executionTime', when),
  );
  clock.advance(2 * cosem.DAY_MS);
  expect(await session.get(attributeOf(breaker, 'outputState'))).toEqual(data.boolean(false));
  expect(meter.events('standard')).toContainEqual({ time: '2026-10-27T05:00:00Z', code: 62 });
});

test('its clock can be set, and refuses what is no time', async () => {
  const { row, meter, clock } = await start();
  const time = attributeOf(cosemObject(classes.clock, '0-0:1.0.0.255'), 'time');
  meter.drift(-90_000);
  const session = await connect(row);
  await expect(session.set(time, data.unsigned(1))).rejects.toMatchObject({
    code: 'type-unmatched',
  });
  expect(meter.now()).toBe(clock.now() - 90_000);
  await session.set(time, data.octetString(meter.stamp(clock.now())));
  expect(meter.now()).toBe(clock.now());
});
