import { concatBytes, failureOf, LinkError, type LinkServer } from '@meterhead/dlms';
import {
  BRIDGE_TYPES,
  decodeBridgeMessage,
  DEFAULT_TOPICS,
  encodeBridgeMessage,
  fillTopic,
  type MqttLink,
} from '@meterhead/transport';
import type { VirtualMeter } from '../meter/meter.js';
import { addressOptions, type Framing } from './addressing.js';
import type { Attachment } from './attachment.js';
import { framedPush } from './pushes.js';
import { linkServerFor } from './serve.js';

export interface GatewayOptions {
  /** With the credentials in it. */
  readonly url: string;
  readonly envelope: MqttLink['envelope'];
  readonly framing: Framing;
}

export const METERS_PER_GATEWAY = 16;

/** A gateway with one meter on each of its ports, which are named by the meters' ids. */
export async function mqttGateway(
  meters: readonly VirtualMeter[],
  { url, envelope, framing }: GatewayOptions,
  onError: (error: unknown) => void,
): Promise<Attachment> {
  const gateway = `gateway-${meters[0]?.id ?? ''}`;
  const topicOf = (template: string, port = ''): string => fillTopic(template, { gateway, port });
  const status = { topic: topicOf(DEFAULT_TOPICS.status), retain: true, qos: 1 } as const;
  const requests = envelope === 'raw' ? DEFAULT_TOPICS.down : '{gateway}/{port}';
  const byTopic = new Map(meters.map((meter) => [topicOf(requests, meter.id), meter]));

  const { connectAsync } = await import('mqtt');
  const will = { ...status, payload: Buffer.from('offline') };
  const client = await connectAsync(url, { will }, false).catch((cause: unknown) => {
    throw new LinkError('broker-unreachable', `MQTT: ${failureOf(cause).message}.`, { cause });
  });
  const publish = (topic: string, payload: Uint8Array | string): Promise<unknown> =>
    client.publishAsync(topic, Buffer.from(payload), { qos: 1 });

  // A serial port cannot hang up: a meter that drops the link just falls silent and starts afresh.
  const links = new Map<VirtualMeter, LinkServer>();
  async function exchange(meter: VirtualMeter, request: Uint8Array): Promise<Uint8Array> {
    const link = links.get(meter) ?? linkServerFor([meter], () => links.delete(meter));
    links.set(meter, link);
    const reply = concatBytes(await link.receive(request));
    if (links.get(meter) === link) return reply;
    link.close();
    return new Uint8Array();
  }

  async function answer(meter: VirtualMeter, payload: Buffer): Promise<unknown> {
    if (envelope === 'raw') {
      const reply = await exchange(meter, payload);
      return reply.length > 0 && publish(topicOf(DEFAULT_TOPICS.up, meter.id), reply);
    }
    const request = decodeBridgeMessage(payload);
    if (!request?.sender) return;
    const { id, type, sender, frame: sent } = request;
    const frame = type === BRIDGE_TYPES.send && sent ? await exchange(meter, sent) : undefined;
    const reply = { id, type: frame ? BRIDGE_TYPES.receive : type, frame };
    return frame?.length !== 0 && publish(sender, encodeBridgeMessage(reply));
  }

  const announce = (): Promise<unknown> => client.publishAsync(status.topic, 'online', status);
  client.on('error', onError).on('connect', () => void announce().catch(onError));
  client.on('message', (topic, payload) => {
    const meter = byTopic.get(topic);
    if (meter) answer(meter, payload).catch(onError);
  });
  await client.subscribeAsync([...byTopic.keys()]);
  await announce();

  return {
    meters,
    linkOf: ({ id, setup }) =>
      `mqtt://${gateway}/${id}?envelope=${envelope}&${addressOptions(setup.family, framing, 0)}`,
    async push(meter, apdus) {
      const frame = framedPush(meter, apdus);
      const bridged = {
        id: 0,
        type: BRIDGE_TYPES.receive,
        sender: `${gateway}/${meter.id}`,
        frame,
      };
      await (envelope === 'raw'
        ? publish(topicOf(DEFAULT_TOPICS.up, meter.id), frame)
        : publish(DEFAULT_TOPICS.bridgePush, encodeBridgeMessage(bridged)));
    },
    close: () => client.endAsync(true),
  };
}
