import { InputError } from '@meterhead/dlms';
import fc from 'fast-check';
import { parseLink } from './parse-link.js';

test.each([
  [' TCP://Meter.Example ', { kind: 'tcp', endpoint: 'tcp://meter.example:4059', sessions: 1 }],
  [
    'udp://[2001:DB8:0::1]:80',
    { host: '2001:db8::1', port: 80, endpoint: 'udp://[2001:db8::1]:80' },
  ],
  ['tls://10.0.0.7:1?timeout=1.5&sessions=8', { timeoutMs: 1500, sessions: 8 }],
  ['tcp://h:1?gateway=2:00a1', { address: { gateway: { network: 2, address: '00A1' } } }],
  [
    'serial:///dev/ttyUSB0?baud=9600&mode=E',
    { path: '/dev/ttyUSB0', modeE: true, address: { framing: 'hdlc' } },
  ],
  ['inbound:', { kind: 'inbound', modemId: undefined }],
  ['inbound:0042', { modemId: '0042', endpoint: 'inbound:0042' }],
  ['mqtt://Gw-1/2?envelope=gurux', { gateway: 'Gw-1', port: '2', envelope: 'gurux' }],
  ['push:', { kind: 'push' }],
])('reads %s', (text, link) => {
  expect(parseLink(text)).toMatchObject(link);
});

test('meters on one port share an endpoint, and override only what they name', () => {
  const [first, second] = ['tcp://h:1?physical=17', 'tcp://H:1'].map(parseLink);
  expect(first.endpoint).toBe(second.endpoint);
  expect(first.address).toStrictEqual({ framing: 'hdlc', physical: 17 });
  expect(second.address).toStrictEqual({});
});

test.each([
  ['10.0.0.7:4059', /write it as tcp:/],
  ['tcp://::1:4059', /brackets/],
  ['tcp://10.0.0.010:1', /leading zeros/],
  ['tcp://h:70000', /port must be/],
  ['tcp://user:secret@h:1', /no user name/],
  ['tcp://h:1?fisical=1', /"fisical" is not one of its options/],
  ['tcp://h:1?framing=mbus', /wrapper or hdlc/],
  ['tcp://h:1?physical=300&addressSize=2', /does not fit/],
  ['tcp://h:1?timeout=5000', /at most 600s/],
  ['mqtt://gateway/#', /GATEWAY\/PORT/],
  ['serial:///dev/x?sessions=2', /one session/],
])('refuses %s', (text, message) => {
  expect(() => parseLink(text)).toThrow(message);
});

test('any text is a link or an input error', () => {
  const start = fc.constantFrom('', 'tcp://', 'serial:///', 'inbound:%', 'mqtt://', 'udp://h?');
  const property = fc.property(start, fc.string(), (start, rest) => {
    try {
      return parseLink(start + rest).endpoint.length > 0;
    } catch (error) {
      return error instanceof InputError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
