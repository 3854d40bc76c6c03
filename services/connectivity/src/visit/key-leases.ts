import { keyCalls, leaseMbusKey, type MbusKey, type MeterClient } from '@meterhead/contracts';
import { Batcher, Calls } from '@meterhead/platform';
import { BlockCounter, type Credentials, type Keyring } from '@meterhead/profiles';
import { Injectable } from '@nestjs/common';

/** A session that outlasts its first counters is a long one, so it takes many more. */
const FURTHER_COUNTERS = 512;

/** Borrows a meter's credentials from key-management, for one session. */
@Injectable()
export class KeyLeases {
  private readonly batcher = new Batcher((requests: MeterClient[]) =>
    this.calls.invoke(keyCalls.leaseSessionKeys, requests),
  );

  constructor(private readonly calls: Calls) {}

  keyringOf(meterId: string): Keyring {
    return (client) => this.lease({ meterId, client });
  }

  private async lease(who: MeterClient): Promise<Credentials> {
    const { cipher, canSign, ...secrets } = await this.batcher.add(who);
    const sign = (message: Uint8Array): Promise<Uint8Array> =>
      this.calls.invoke(keyCalls.sign, { ...who, message });
    const mbusKey = (channel: number): Promise<MbusKey> =>
      this.calls.invoke(leaseMbusKey, { meterId: who.meterId, channel });
    const credentials = { ...secrets, signer: canSign ? { sign } : undefined, mbusKey };
    if (!cipher) return credentials;

    const { keyId, ek, ak, counters } = cipher;
    const counter = new BlockCounter(counters, (atLeast) =>
      this.calls.invoke(keyCalls.reserveCounters, { keyId, atLeast, count: FURTHER_COUNTERS }),
    );
    return { ...credentials, cipher: { keyId, ek, ak, counter } };
  }
}
