import type { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { SaxesParser, type SaxesTagPlain } from 'saxes';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { invalidTable } from './records.js';

export type XmlEvent =
  | { readonly open: string; readonly attributes: SaxesTagPlain['attributes'] }
  | { readonly close: string }
  | { readonly text: string };

const MAX_PARTS = 1000;
const MAX_TEXT_BYTES = 1024 ** 2;

/** The XML parts of an XLSX file, read from memory: its cells are keys, and stay off the disk. */
export class Workbook {
  private constructor(
    private readonly zip: ZipFile,
    private readonly parts: ReadonlyMap<string, Entry>,
  ) {}

  static async open(file: Buffer): Promise<Workbook> {
    const zip = await promisify<Buffer, yauzl.Options, ZipFile>(yauzl.fromBuffer)(file, {});
    if (zip.entryCount > MAX_PARTS) throw invalidTable(`The workbook has over ${MAX_PARTS} parts.`);
    const parts = new Map<string, Entry>();
    await new Promise((listed, failed) => {
      zip.on('entry', (entry: Entry) => parts.set(entry.fileName, entry));
      zip.on('end', listed).on('error', failed);
    });
    return new Workbook(zip, parts);
  }

  /** A part's XML as batches of events, with no namespace prefixes. A missing part has none. */
  async *read(name: string, maxBytes: number): AsyncGenerator<XmlEvent[]> {
    const entry = this.parts.get(name);
    if (!entry) return;
    if (entry.uncompressedSize > maxBytes) {
      throw invalidTable(`The workbook's ${name} is over ${maxBytes} bytes. Save it as CSV.`);
    }
    const events: XmlEvent[] = [];
    const local = (tag: { name: string }): string => tag.name.slice(tag.name.indexOf(':') + 1);
    const parser = new SaxesParser();
    parser.on('opentag', (tag) => events.push({ open: local(tag), attributes: tag.attributes }));
    parser.on('closetag', (tag) => events.push({ close: local(tag) }));
    parser.on('text', (text) => events.push({ text }));

    const xml = await promisify<Entry, Readable>(this.zip.openReadStream.bind(this.zip))(entry);
    let unbroken = 0;
    for await (const chunk of xml.setEncoding('utf8') as AsyncIterable<string>) {
      parser.write(chunk);
      unbroken = events.length > 0 ? 0 : unbroken + chunk.length;
      if (unbroken > MAX_TEXT_BYTES) throw invalidTable('The workbook has a cell of over 1 MiB.');
      yield events.splice(0);
    }
    parser.close();
  }

  /** The attributes of each element of a name, within another if one is given. */
  async elements(part: string, name: string, within?: string): Promise<Record<string, string>[]> {
    const found: Record<string, string>[] = [];
    let inside = within === undefined;
    for await (const events of this.read(part, 16 * MAX_TEXT_BYTES)) {
      for (const event of events) {
        if ('close' in event && event.close === within) inside = false;
        if (!('open' in event)) continue;
        inside ||= event.open === within;
        if (inside && event.open === name) found.push(event.attributes);
      }
    }
    return found;
  }
}
