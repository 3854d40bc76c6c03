/** The addresses of the servers that `npm run test:stack` has started for all test files. */
export function sharedServers() {
  const servers = process.env.METERHEAD_TEST_SERVERS;
  if (!servers) throw new Error('This test needs real servers: run it with `npm run test:stack`.');
  return JSON.parse(servers);
}
