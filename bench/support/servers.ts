import { startStack } from '../../e2e/support/servers/stack.js';

let stack;

/** Real Kafka and MongoDB, started when first needed. */
export async function servers() {
  return (await (stack ??= startStack())).addresses;
}

export async function stopServers() {
  await (await stack)?.stop();
}
