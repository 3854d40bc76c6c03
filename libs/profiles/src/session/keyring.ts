import type { MbusKey } from '@meterhead/contracts';
import type { InvocationCounter, Signer } from '@meterhead/dlms';

export interface RisingCounter extends InvocationCounter {
  /** The last counter given out, if any. */
  readonly last: number | undefined;
  /** Makes every later counter higher than `counter`. It never lowers anything. */
  raiseAbove(counter: number): Promise<void>;
}

/** One client's credentials for one session. */
export interface Credentials {
  readonly clientTitle: Uint8Array;
  readonly cipher?: {
    /** Names `ek` without revealing it. */
    readonly keyId: string;
    readonly ek: Uint8Array;
    readonly ak?: Uint8Array;
    readonly counter: RisingCounter;
  };
  readonly password?: Uint8Array;
  readonly hlsSecret?: Uint8Array;
  readonly signer?: Signer;
  readonly meterPublicKey?: Uint8Array;
  readonly mbusKey?: (channel: number) => Promise<MbusKey>;
}

/** Gives the credentials of a client of the profile, by its name, with counters not used before. */
export type Keyring = (client: string) => Promise<Credentials>;
