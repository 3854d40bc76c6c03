import { DecodeError, LinkError } from '../errors.js';
import { addGatewayPrefix, splitGatewayPrefix, type GatewayAddress } from './gateway.js';
import { physicalDeviceOf } from './hdlc/address.js';
import { HdlcConnection } from './hdlc/connection.js';
import { encodeHdlcFrame, type HdlcContent, type HdlcFrame } from './hdlc/frame.js';
import { addLlc } from './hdlc/llc.js';
import {
  decodeHdlcParameters,
  DEFAULT_HDLC_PARAMETERS,
  encodeHdlcParameters,
  negotiateHdlc,
  type HdlcParameters,
} from './hdlc/parameters.js';
import type { LinkAddress } from './link-address.js';
import { FrameScanner } from './scanner.js';
import { encodeWrapper, type WrapperFrame } from './wrapper.js';

export interface ApduHandler {
  /** The APDUs that answer one request: none, one, or a window of blocks. */
  handle(apdu: Uint8Array): Promise<Uint8Array[]>;
  /** The link under it has ended. */
  close?(): void;
}

export interface LinkServerOptions {
  /**
   * Asked at each SNRM, and at a wrapper peer's first frame. Undefined stays silent, as a meter
   * does at another's address; `busy` answers an SNRM with DM.
   */
  readonly accept: (peer: LinkAddress) => ApduHandler | 'busy' | undefined;
  /** Both by default. */
  readonly framings?: readonly LinkAddress['framing'][];
  /** The most that the meter agrees to. */
  readonly hdlc?: Partial<HdlcParameters>;
}

interface Peer {
  readonly handler: ApduHandler;
  readonly hdlc?: { readonly connection: HdlcConnection; readonly agreed: Uint8Array };
}

const MAX_PEERS = 256;
const DISCONNECTED: HdlcContent = { type: 'DM', final: true };

/** The meter's end of one channel, with no I/O: chunks in, frames out. */
export class LinkServer {
  private readonly scanner: FrameScanner;
  private readonly peers = new Map<string, Peer>();
  private previous: Promise<unknown> = Promise.resolve();

  constructor(private readonly options: LinkServerOptions) {
    this.scanner = new FrameScanner(options.framings ?? ['wrapper', 'hdlc']);
  }

  /** Calls are served in order, so the caller need not wait for one before the next. */
  receive(chunk: Uint8Array): Promise<Uint8Array[]> {
    const replies = this.previous.then(() => this.serve(chunk));
    this.previous = replies.catch(() => undefined);
    return replies;
  }

  close(): void {
    for (const key of this.peers.keys()) this.drop(key);
  }

  private async serve(chunk: Uint8Array): Promise<Uint8Array[]> {
    const replies: Uint8Array[] = [];
    for (const scanned of this.scanner.push(chunk)) {
      if ('error' in scanned) continue;
      const { frame } = scanned;
      try {
        if (frame.framing === 'wrapper') replies.push(...(await this.serveWrapper(frame)));
        if (frame.framing === 'hdlc') replies.push(...(await this.serveHdlc(frame)));
      } catch (error) {
        // A meter ignores what it cannot parse.
        if (!(error instanceof DecodeError)) throw error;
      }
    }
    return replies;
  }

  private async serveWrapper(frame: WrapperFrame): Promise<Uint8Array[]> {
    const { source: client, destination: server } = frame;
    const { apdu, gateway } = splitGatewayPrefix(frame.payload);
    const address: LinkAddress = { framing: 'wrapper', client, server, gateway };
    const key = JSON.stringify(address);
    const handler = this.peers.get(key)?.handler ?? this.options.accept(address);
    if (!handler || handler === 'busy') return [];
    this.keep(key, { handler });
    const replies = await answer(handler, apdu, gateway);
    return replies.map((reply) => encodeWrapper(server, client, reply));
  }

  private async serveHdlc(frame: HdlcFrame): Promise<Uint8Array[]> {
    const { source, destination } = frame;
    const address: LinkAddress = {
      framing: 'hdlc',
      client: source.logical,
      server: destination.logical,
      physical: physicalDeviceOf(destination),
      addressSize: destination.size,
    };
    const key = JSON.stringify(address);
    const replies =
      frame.type === 'SNRM'
        ? this.connect(key, address, frame)
        : await this.continueConnection(key, address, frame);
    return replies.map((reply) => encodeHdlcFrame(destination, source, reply));
  }

  private connect(key: string, address: LinkAddress, frame: HdlcFrame): HdlcContent[] {
    this.drop(key);
    const own = { ...DEFAULT_HDLC_PARAMETERS, ...this.options.hdlc };
    const parameters = negotiateHdlc(own, decodeHdlcParameters(frame.payload));
    const handler = this.options.accept(address);
    if (!handler) return [];
    if (handler === 'busy') return [DISCONNECTED];
    const agreed = encodeHdlcParameters(parameters);
    this.keep(key, { handler, hdlc: { connection: new HdlcConnection(parameters), agreed } });
    return [{ type: 'UA', final: true, payload: agreed }];
  }

  private async continueConnection(
    key: string,
    address: LinkAddress,
    frame: HdlcFrame,
  ): Promise<HdlcContent[]> {
    const peer = this.peers.get(key);
    if (!peer?.hdlc) return frame.final && this.exists(address) ? [DISCONNECTED] : [];
    const { connection, agreed } = peer.hdlc;
    if (frame.type === 'DISC') {
      this.drop(key);
      return [{ type: 'UA', final: true, payload: agreed }];
    }
    let information: Uint8Array | undefined;
    try {
      information = connection.accept(frame);
    } catch (error) {
      if (!(error instanceof LinkError)) throw error;
      this.drop(key);
      return [{ type: 'FRMR', final: true }];
    }
    if (information) {
      const { apdu, gateway } = splitGatewayPrefix(information);
      const replies = await answer(peer.handler, apdu, gateway);
      for (const reply of replies) connection.enqueue(addLlc('response', reply));
    }
    return frame.final ? connection.nextFrames() : [];
  }

  private exists(address: LinkAddress): boolean {
    const handler = this.options.accept(address);
    if (typeof handler === 'object') handler.close?.();
    return handler !== undefined;
  }

  private keep(key: string, peer: Peer): void {
    this.peers.set(key, peer);
    const [oldest] = this.peers.keys();
    if (this.peers.size > MAX_PEERS && oldest !== undefined) this.drop(oldest);
  }

  private drop(key: string): void {
    this.peers.get(key)?.handler.close?.();
    this.peers.delete(key);
  }
}

async function answer(
  handler: ApduHandler,
  apdu: Uint8Array,
  gateway: GatewayAddress | undefined,
): Promise<Uint8Array[]> {
  const replies = await handler.handle(apdu);
  return replies.map((reply) => addGatewayPrefix('response', gateway, reply));
}
