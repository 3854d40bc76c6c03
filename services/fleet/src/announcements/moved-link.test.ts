import { movedLink } from './moved-link.js';

const LINK = 'tcp://192.0.2.1:4059?server=2';

test.each([
  [LINK, { ipv4: '192.0.2.9', ipv6: '2001:db8::1' }, 'tcp://192.0.2.9:4059?server=2'],
  [LINK, { ipv6: '2001:0db8:0000:0000:0000:0000:0000:0001' }, 'tcp://[2001:db8::1]:4059?server=2'],
  [
    'udp://[2001:db8::1]:61616',
    { ipv4: '192.0.2.9', ipv6: '2001:db8::2' },
    'udp://[2001:db8::2]:61616',
  ],
])('%s moves to %j', (link, addresses, moved) => {
  expect(movedLink(link, addresses)).toBe(moved);
});

test.each([
  [LINK, { ipv4: '127.0.0.1' }],
  [LINK, { ipv6: '::ffff:7f00:1' }],
  [LINK, { ipv4: '169.254.1.1' }],
  [LINK, { ipv4: '255.255.255.255' }],
  [LINK, { ipv4: 'example.org' }],
  ['tcp://meter.example.org:4059', { ipv4: '192.0.2.9' }],
  ['push:', { ipv4: '192.0.2.9' }],
])('%s stays as it is for %j', (link, addresses) => {
  expect(movedLink(link, addresses)).toBe(link);
});
