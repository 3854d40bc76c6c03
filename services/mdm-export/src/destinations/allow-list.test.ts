import { AllowList } from './allow-list.js';

test('an entry holds for its addresses, and its port if it has one', () => {
  const list = new AllowList('192.0.2.0/25:443, [2001:db8::]/32');
  expect(list.permits('192.0.2.9', 443)).toBe(true);
  expect(list.permits('192.0.2.9', 80)).toBe(false);
  expect(list.permits('192.0.2.200', 443)).toBe(false);
  expect(list.permits('2001:db8::7', 22)).toBe(true);
  expect(new AllowList().permits('192.0.2.9', 443)).toBe(false);
});

test('a name counts as the address that it resolves to', async () => {
  expect(await new AllowList('127.0.0.1').resolve('localhost', 80)).toBe('127.0.0.1');
  await expect(new AllowList('192.0.2.1').resolve('localhost', 80)).rejects.toThrow('No address');
});

test.each(['mdm.example', '192.0.2.0/33', '*'])('%s is no entry', (entry) => {
  expect(() => new AllowList(entry)).toThrow('METERHEAD_EXPORT_ALLOW');
});
