import type { ApduLink, ByteChannel } from './channel.js';
import { mayStartPush, startsNotification } from './first-byte.js';
import { FrameReader } from './frame-reader.js';
import { addGatewayPrefix, splitGatewayPrefix } from './gateway.js';
import type { LinkAddress, LinkOptions } from './link-address.js';
import { PushStream } from './push-stream.js';
import { encodeWrapper, type WrapperFrame } from './wrapper.js';

export class WrapperLink implements ApduLink {
  private readonly pushes = new PushStream();

  constructor(
    private readonly channel: ByteChannel,
    private readonly address: LinkAddress,
    private readonly options: LinkOptions,
  ) {}

  async send(apdu: Uint8Array): Promise<void> {
    const { client, server, gateway } = this.address;
    await this.channel.write(
      encodeWrapper(client, server, addGatewayPrefix('request', gateway, apdu)),
    );
  }

  receive(): Promise<Uint8Array> {
    return FrameReader.of(this.channel, 'wrapper').next((scanned) => {
      const { frame } = scanned;
      if (frame.framing !== 'wrapper') return undefined;
      const { apdu, gateway } = splitGatewayPrefix(frame.payload);
      const asked = this.address.gateway?.address.toUpperCase();
      const fromNeighbour = gateway && asked !== undefined && gateway.address !== asked;
      if (this.isForUs(frame) && !fromNeighbour && !startsNotification(apdu[0])) return apdu;
      if (!mayStartPush(apdu[0])) return undefined;
      for (const push of this.pushes.accept({ apdu, frames: [scanned] })) {
        if ('apdu' in push) this.options.onPush?.(push.apdu);
      }
      return undefined;
    });
  }

  disconnect(): Promise<void> {
    return Promise.resolve();
  }

  /** Some devices echo the request's ports instead of swapping them. */
  private isForUs({ source, destination }: WrapperFrame): boolean {
    const { client, server } = this.address;
    return destination === client || (source === client && destination === server);
  }
}
