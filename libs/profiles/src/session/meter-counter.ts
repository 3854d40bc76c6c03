import { classes, cosemObject } from '@meterhead/cosem';
import { asNumber, MeterheadError, type CryptoProvider, type Obis } from '@meterhead/dlms';
import type { Credentials } from './keyring.js';
import type { Meter } from './meter.js';

export interface CounterRequest {
  /** Associated as the public client. */
  readonly meter: Meter;
  /** Those of the client whose counter is wanted. */
  readonly credentials: Credentials;
  readonly serverTitle: Uint8Array | undefined;
  readonly crypto: CryptoProvider;
}

export type CounterReader = (request: CounterRequest) => Promise<number>;

/** A public read-out can be forged, and must not leave us too few counters to change the key. */
const HIGHEST_BELIEVED = 2 ** 32 - 2 ** 16;

/** The last invocation counter that the meter accepted from a client. */
export async function readMeterCounter(
  source: Obis | CounterReader,
  request: CounterRequest,
): Promise<number> {
  const counter =
    typeof source === 'string'
      ? asNumber(await request.meter.get(cosemObject(classes.data, source), 'value'))
      : await source(request);
  if (counter <= HIGHEST_BELIEVED) return counter;
  throw new MeterheadError(
    'counter-exhausted',
    `The meter claims invocation counter ${counter}, which is all but the last. Give it a new key.`,
  );
}
