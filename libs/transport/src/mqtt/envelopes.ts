import { fromHex, toHex } from '@meterhead/dlms';
import { z } from 'zod';

/** Topics of the raw envelope and of presence. `{gateway}` and `{port}` stand for whole levels. */
export interface TopicTemplates {
  readonly down: string;
  readonly up: string;
  /** Carries `online` or `offline`, retained. A gateway sets `offline` as its last will. */
  readonly status: string;
  /** Where a Gurux bridge is told to send what its ports receive unasked. */
  readonly bridgePush: string;
}

export const DEFAULT_TOPICS: TopicTemplates = {
  down: 'dlms/{gateway}/{port}/down',
  up: 'dlms/{gateway}/{port}/up',
  status: 'dlms/{gateway}/status',
  bridgePush: 'dlms/bridge-push',
};

export interface GatewayPort {
  readonly gateway: string;
  readonly port: string;
}

export const fillTopic = (template: string, { gateway, port }: GatewayPort): string =>
  template.replace('{gateway}', gateway).replace('{port}', port);

export function matchTopic(template: string, topic: string): GatewayPort | undefined {
  const [wanted, levels] = [template.split('/'), topic.split('/')];
  const fits = wanted.every((level, i) => level.startsWith('{') || level === levels[i]);
  if (!fits || wanted.length !== levels.length) return undefined;
  const level = (name: string): string => levels[wanted.indexOf(name)] ?? '';
  return { gateway: level('{gateway}'), port: level('{port}') };
}

export const BRIDGE_TYPES = { open: 0, send: 1, receive: 2, close: 3, exception: 4 } as const;

const bridgeMessage = z.object({
  id: z.number(),
  type: z.number(),
  sender: z.string().nullish(),
  frame: z.string().nullish(),
  exception: z.string().nullish(),
});

export type BridgeMessage = Omit<z.infer<typeof bridgeMessage>, 'frame'> & { frame?: Uint8Array };

export const encodeBridgeMessage = ({ frame, ...rest }: BridgeMessage): string =>
  JSON.stringify({ ...rest, frame: frame ? toHex(frame) : null });

/** Undefined for anything else that is published on the topic. */
export function decodeBridgeMessage(payload: Buffer): BridgeMessage | undefined {
  try {
    const { frame, ...rest } = bridgeMessage.parse(JSON.parse(payload.toString()));
    return { ...rest, frame: fromHex(frame ?? '') };
  } catch {
    return undefined;
  }
}
