import { failureOf, InputError } from '@meterhead/dlms';
import { SaxesParser } from 'saxes';
import type { Codes } from '../formats/codes.js';
import type { Request } from './command.js';

interface Element {
  readonly name: string;
  readonly ref: string | undefined;
  readonly children: Element[];
  text: string;
}

export interface Controls {
  readonly messageId: string | undefined;
  readonly correlationId: string | undefined;
  /** `id` is the control's mRID, or its place in the message. */
  readonly controls: Pick<Request, 'id' | 'meterId' | 'action'>[];
}

const BYTE_ORDER_MARKS: Readonly<Record<string, string>> = {
  '\xFF\xFE': 'utf-16le',
  '\xFE\xFF': 'utf-16be',
};
const DECLARATION_BYTES = 200;
const MAX_DEPTH = 20;
const MAX_CONTROLS = 1000;

/** Passing over one of these would switch the wrong meters, or at the wrong time. */
const UNSUPPORTED = [
  'EndDeviceGroups',
  'UsagePointGroups',
  'UsagePoints',
  'primaryDeviceTiming',
  'secondaryDeviceTiming',
  'scheduledInterval',
];

const refusal = (problem: string): InputError => new InputError('invalid-controls', problem);

const all = (parent: Element | undefined, name: string): Element[] =>
  parent?.children.filter((child) => child.name === name) ?? [];

function textAt(parent: Element | undefined, ...[name, ...rest]: string[]): string | undefined {
  if (name !== undefined) return textAt(all(parent, name)[0], ...rest);
  return parent?.text.trim() === '' ? undefined : parent?.text.trim();
}

/** By its byte-order mark, or else its declaration. .NET declares UTF-16 in what it sends as UTF-8. */
function decode(bytes: Buffer): string {
  const opening = bytes.toString('latin1', 0, DECLARATION_BYTES);
  const marked = BYTE_ORDER_MARKS[opening.slice(0, 2)];
  const declared = /^<\?xml[^>]*encoding=["'](?!utf-16)([\w-]+)/i.exec(opening)?.[1];
  return new TextDecoder(marked ?? declared ?? 'utf-8', { fatal: true }).decode(bytes).trimStart();
}

function parse(xml: Buffer): Element | undefined {
  const document: Element = { name: '', ref: undefined, children: [], text: '' };
  const open = [document];
  const parser = new SaxesParser({ xmlns: true });
  const addText = (text: string): void => {
    const element = open.at(-1);
    if (element) element.text += text;
  };
  parser.on('doctype', () => parser.fail('a DOCTYPE is not allowed.'));
  parser.on('opentag', ({ local, attributes }) => {
    const element = { name: local, ref: attributes.ref?.value, children: [], text: '' };
    open.at(-1)?.children.push(element);
    if (open.push(element) > MAX_DEPTH) parser.fail(`it nests over ${MAX_DEPTH} deep.`);
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closetag', () => open.pop());
  try {
    parser.write(decode(xml)).close();
  } catch (error) {
    throw refusal(`The XML cannot be read: ${failureOf(error).message}`);
  }
  return document.children[0];
}

/** IEC 61968-9 EndDeviceControls, bare or in an IEC 61968-100 request. */
export function readControls(xml: Buffer, codes: Pick<Codes, 'controls'>): Controls {
  const root = parse(xml);
  const [header] = all(root, 'Header');
  const verb = textAt(header, 'Verb');
  if (header && verb !== 'create') throw refusal(`The verb must be create, not "${verb ?? ''}".`);
  const payload =
    root?.name === 'EndDeviceControls'
      ? root
      : all(all(root, 'Payload')[0], 'EndDeviceControls')[0];

  const controls = all(payload, 'EndDeviceControl').flatMap((control, index) => {
    const unsupported = control.children.find(({ name }) => UNSUPPORTED.includes(name));
    if (unsupported)
      throw refusal(
        `${unsupported.name} is not supported: a control names EndDevices, and runs at once.`,
      );
    const type = all(control, 'EndDeviceControlType')[0]?.ref ?? '';
    const action = codes.controls.get(type);
    if (!action) throw refusal(`The control type "${type}" is not mapped to an action.`);
    const devices = all(control, 'EndDevices');
    if (devices.length === 0) throw refusal(`Control ${index + 1} has no EndDevices.`);
    const own = textAt(control, 'mRID') ?? String(index + 1);
    return devices.map((device, place) => {
      const meterId = textAt(device, 'Names', 'name') ?? textAt(device, 'mRID');
      if (meterId === undefined) throw refusal(`A device of control ${index + 1} has no name.`);
      return { id: `${own}.${place + 1}`, meterId, action };
    });
  });
  if (controls.length === 0 || controls.length > MAX_CONTROLS) {
    throw refusal(`Send EndDeviceControls for 1 to ${MAX_CONTROLS} devices.`);
  }
  return {
    messageId: textAt(header, 'MessageID'),
    correlationId: textAt(header, 'CorrelationID'),
    controls,
  };
}
