import type { Span } from '../bytes/reader.js';
import { toHex } from '../bytes/hex.js';

/** A field, and the stretch of its view's bytes that holds it. */
export interface ViewNode {
  readonly name: string;
  readonly start: number;
  readonly end: number;
  readonly text: string;
  /** The value, where it is an octet string: an OBIS code or a time, for those who know them. */
  readonly octets?: Uint8Array;
  readonly children: readonly ViewNode[];
}

/** One layer of a message: a frame, a block, or an APDU before or after deciphering. */
export interface ByteView {
  readonly title: string;
  /** Whether it belongs to the link layer. */
  readonly isFrame: boolean;
  readonly bytes: Uint8Array;
  readonly nodes: readonly ViewNode[];
}

export function viewOf(title: string, bytes: Uint8Array, spans: readonly Span[]): ByteView {
  return { title, isFrame: false, bytes, nodes: spans.map((span) => nodeOf(span, bytes)) };
}

function nodeOf({ name, start, end, value, children }: Span, bytes: Uint8Array): ViewNode {
  const inner = isTyped(value) ? value.value : value;
  const nodes = children.map((child) => nodeOf(child, bytes));
  const detail = nodes.length > 0 ? '' : describe(inner);
  // The tag of a choice is read as a number; its bytes say more to a person.
  const plain = CHOICES.includes(name) ? toHex(bytes.subarray(start, end)) : detail;
  const text = isTyped(value) ? `${value.type} ${detail}`.trim() : plain;
  const octets = inner instanceof Uint8Array ? inner : undefined;
  return { name, start, end, text, octets, children: nodes };
}

const CHOICES = [
  'type',
  'form',
  'source',
  'control',
  'securityControl',
  'invokeId',
  'longInvokeId',
];

function isTyped(value: unknown): value is { type: string; value: unknown } {
  return typeof value === 'object' && value !== null && 'type' in value && 'value' in value;
}

function describe(value: unknown): string {
  if (value instanceof Uint8Array) return toHex(value);
  if (Array.isArray(value)) return value.map(describe).join(', ');
  switch (typeof value) {
    case 'string':
      return value;
    case 'number':
    case 'bigint':
    case 'boolean':
      return String(value);
    default:
      return value ? Object.values(value).map(describe).join(' ') : '';
  }
}
