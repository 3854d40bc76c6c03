/**
 * A path for bytes to one meter: a socket, a serial port, a gateway. It owns the timers, which
 * keeps this library free of them. Every failure is a `LinkError`.
 */
export interface ByteChannel {
  write(bytes: Uint8Array): Promise<void>;
  /** The next chunk, of any size. Rejects with `link-timeout` or `link-closed`. */
  read(): Promise<Uint8Array>;
  /** Never rejects. */
  close(): Promise<void>;
}

/** A path for whole APDUs: the wrapper or HDLC on top of a `ByteChannel`. */
export interface ApduLink {
  send(apdu: Uint8Array): Promise<void>;
  receive(): Promise<Uint8Array>;
  /** Ends the link layer and leaves the channel open for the next client. Never rejects. */
  disconnect(): Promise<void>;
}
