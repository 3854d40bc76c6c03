import { MINUTE_MS, classes, cosemObject } from '@meterhead/cosem';
import { data } from '@meterhead/dlms';
import { ManualClock, createMeters, generic } from '../index.js';
import { quantity } from './quantity.js';
import { demandRegister, extendedRegister } from './registers.js';

const minutePast = (obis) =>
  quantity({ obis, unit: 'W', rawAt: (time) => (time / MINUTE_MS) % 60 });

const build = (meter) => ({
  1: [
    extendedRegister(meter, minutePast('1-0:1.6.0.255'), (time) => time - MINUTE_MS),
    demandRegister(meter, {
      current: minutePast('1-0:1.4.0.255'),
      last: minutePast('1-0:1.5.0.255'),
      periodSeconds: 3600,
    }),
  ],
});
const clock = new ManualClock('2026-01-01T10:47:00Z');
const [meter] = createMeters({ profile: { ...generic, build }, clock, timeZone: 'Asia/Kolkata' });

test('an extended register says when its value arose', () => {
  const maximum = cosemObject(classes.extendedRegister, '1-0:1.6.0.255');
  expect(meter.read(maximum, 'value')).toEqual(data.doubleLongUnsigned(47));
  expect(meter.read(maximum, 'captureTime')).toEqual(meter.stamp(Date.parse('2026-01-01T10:46Z')));
});

test("a demand register's periods begin on the local hour", () => {
  const demand = cosemObject(classes.demandRegister, '1-0:1.4.0.255');
  expect(meter.read(demand, 'currentAverageValue')).toEqual(data.doubleLongUnsigned(47));
  expect(meter.read(demand, 'lastAverageValue')).toEqual(data.doubleLongUnsigned(30));
});
