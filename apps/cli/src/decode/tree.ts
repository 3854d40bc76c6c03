import { decodeDateTime, DATE_TIME_SIZE, describeObis } from '@meterhead/cosem';
import { obisFromBytes, type ByteView, type ViewNode } from '@meterhead/dlms';
import { printable } from '../output.js';

const MAX_TEXT = 96;
const MAX_CHILDREN = 200;
const OFFSET_WIDTH = 5;

/** A view's title, then each field with its offset. */
export function treeLines({ title, bytes, nodes }: ByteView, withFields: boolean): string[] {
  return [`${title} (${bytes.length} bytes)`, ...(withFields ? nodeLines(nodes, '') : [])];
}

function nodeLines(nodes: readonly ViewNode[], indent: string): string[] {
  const lines = nodes.slice(0, MAX_CHILDREN).flatMap((node, index) => {
    const last = index === nodes.length - 1;
    const text = node.text.length > MAX_TEXT ? `${node.text.slice(0, MAX_TEXT)}…` : node.text;
    const offset = String(node.start).padStart(OFFSET_WIDTH);
    const line = `${offset}  ${indent}${last ? '└' : '├'}─ ${node.name}  ${text}  ${meaningOf(node)}`;
    return [
      printable(line).trimEnd(),
      ...nodeLines(node.children, indent + (last ? '   ' : '│  ')),
    ];
  });
  const hidden = nodes.length - MAX_CHILDREN;
  if (hidden > 0)
    lines.push(`${' '.repeat(OFFSET_WIDTH)}  ${indent}└─ ${hidden} more; --json gives all`);
  return lines;
}

function meaningOf({ name, text, octets }: ViewNode): string {
  if (name === 'obis') return describeObis(text).name;
  if (!octets?.length) return '';
  const characters = Buffer.from(octets).toString('latin1');
  if (/^[ -~]+$/.test(characters)) return JSON.stringify(characters.slice(0, MAX_TEXT));
  if (octets.length === DATE_TIME_SIZE) return wallTime(octets);
  if (octets.length !== 6) return '';
  const { obis, name: meaning } = describeObis(obisFromBytes(octets));
  return `${obis} ${meaning}`;
}

function wallTime(octets: Uint8Array): string {
  const { year, month, day, hour, minute, second, deviation } = decodeDateTime(octets);
  if (year === undefined || year > 2199 || typeof month !== 'number' || month > 12) return '';
  const padded = (parts: unknown[]): string[] =>
    parts.map((part) => (typeof part === 'number' ? String(part).padStart(2, '0') : '**'));
  const time = `${padded([year, month, day]).join('-')} ${padded([hour, minute, second]).join(':')}`;
  return deviation === undefined ? time : `${time}, deviation ${deviation}`;
}
