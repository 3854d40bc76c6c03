import { data } from '@meterhead/dlms';
import * as cosem from '../index.js';

const { classes, decodeAttribute, encodeAttribute, encodeParameter } = cosem;
const breaker = cosem.cosemObject(classes.disconnectControl, '0-0:96.3.10.255');

test('refers to attributes and methods by name', () => {
  const ref = { classId: 70, obis: '0-0:96.3.10.255' };
  expect(cosem.attributeOf(breaker, 'controlState')).toEqual({ ...ref, attribute: 3 });
  expect(cosem.methodOf(breaker, 'remoteReconnect')).toEqual({ ...ref, method: 2 });
  expect(encodeParameter(breaker, 'remoteReconnect')).toEqual(data.integer(0));
  expect(() => cosem.attributeOf(breaker, 'toString')).toThrow(/It has: logicalName, outputState/);
});

test('reads enums by name, whatever their width, and refuses unknown codes', () => {
  expect(decodeAttribute(breaker, 'controlState', data.unsigned(2))).toBe('ready-for-reconnection');
  expect(() => decodeAttribute(breaker, 'controlState', data.enum(3))).toThrow(/0 to 2 and not 3/);
});

test('writes structures in wire order, and refuses a number that does not fit', () => {
  const write = (selector) =>
    encodeAttribute(classes.singleActionSchedule, 'executedScript', {
      selector,
      scriptTable: '0-0:10.0.1.255',
    });
  const name = data.octetString(Uint8Array.of(0, 0, 10, 0, 1, 255));
  expect(write(1)).toEqual(data.structure(name, data.longUnsigned(1)));
  expect(() => write(65536)).toThrow('65536 is not a whole number from 0 to 65535.');
});

test.each(Object.entries(classes))(
  '%s is catalogued and its attributes have no gap',
  (_, definition) => {
    expect(cosem.classInfo(definition.classId).definition).toBe(definition);
    const indexes = Object.values(definition.attributes).map(({ index }) => index);
    expect(indexes).toEqual(indexes.map((_, position) => position + 1));
  },
);

test('knows a class without typed members by name, and no private one', () => {
  expect(cosem.classInfo(100)).toMatchObject({ name: 'NTP setup', definition: undefined });
  expect(cosem.classInfo(12544)).toBeUndefined();
});
