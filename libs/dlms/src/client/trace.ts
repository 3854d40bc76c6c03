import { decodeApdu, type Apdu } from '../apdu/apdu.js';
import { toHex } from '../bytes/hex.js';
import { DecodeError } from '../errors.js';

export interface TraceEvent {
  readonly direction: 'sent' | 'received';
  /** The APDU as it travelled, after any general block transfer was joined. */
  readonly wire: Uint8Array;
  /** The same without protection; absent if that could not be removed. */
  readonly plain?: Uint8Array;
}

const HIDDEN = '(hidden)';
const SECRET_FIELDS = ['authenticationValue', 'dedicatedKey', 'wrappedKey', 'payload', 'content'];
const STRING_TYPES: unknown[] = ['octet-string', 'visible-string', 'utf8-string'];

/** Any object may take a key or a password, so no string of these services is shown. */
const MAY_CARRY_SECRETS = /^(set|action|access|write|unconfirmed-write|read-request)/;

/** One line for an APDU, with passwords, challenges, their answers and all keys hidden. */
export function describeTrace({ direction, wire, plain }: TraceEvent): string {
  const arrow = direction === 'sent' ? '->' : '<-';
  const outer = tryDecode(wire);
  const inner = (plain && tryDecode(plain)) ?? outer;
  if (!outer || !inner) return `${arrow} ${wire.length} bytes that are not an APDU`;
  const { type, ...fields } = redact(inner);
  const counter = 'ciphered' in outer ? `, counter ${outer.ciphered.counter}` : '';
  const layer = outer.type === inner.type ? '' : ` in ${outer.type}${counter}`;
  return `${arrow} ${String(type)}${layer} (${wire.length} bytes) ${JSON.stringify(fields)}`;
}

function tryDecode(bytes: Uint8Array): Apdu | undefined {
  try {
    return decodeApdu(bytes);
  } catch (error) {
    if (error instanceof DecodeError) return undefined;
    throw error;
  }
}

function redact(apdu: Apdu): Record<string, unknown> {
  const guarded = MAY_CARRY_SECRETS.test(apdu.type);
  const show = (name: string, value: unknown): unknown => {
    if (SECRET_FIELDS.includes(name) || (guarded && name === 'bytes')) return HIDDEN;
    if (value instanceof Uint8Array) {
      if (name !== 'userInformation') return toHex(value);
      const initiate = tryDecode(value);
      return initiate ? redact(initiate) : HIDDEN;
    }
    if (Array.isArray(value)) return value.map((member) => show('', member));
    if (typeof value === 'bigint') return String(value);
    return typeof value === 'object' && value !== null ? showFields(value) : value;
  };
  const showFields = (record: object): Record<string, unknown> => {
    if (guarded && 'type' in record && STRING_TYPES.includes(record.type)) {
      return { type: record.type, value: HIDDEN };
    }
    return Object.fromEntries(Object.entries(record).map(([key, item]) => [key, show(key, item)]));
  };
  return showFields(apdu);
}
