import { InputError } from '@meterhead/dlms';
import { invalidTable } from './records.js';

/** A byte-order mark settles it. Without one, the zero bytes beside ASCII give UTF-16 away. */
export function detectEncoding(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 4);
  if (/^(fffe0000|0000feff)/.test(start))
    throw invalidTable('The file is UTF-32. Save it as UTF-8.');
  if (start.startsWith('efbbbf')) return 'utf-8';
  if (/^(fffe|..00..00)/.test(start)) return 'utf-16le';
  return /^(feff|00..00..)/.test(start) ? 'utf-16be' : undefined;
}

function decoderFor(encoding: string): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new InputError('unknown-encoding', `"${encoding}" is no encoding. Try windows-1252.`);
  }
}

/** The text of a file. A legacy code page cannot be told from another, so it has to be named. */
export async function* decodeText(
  head: Buffer,
  chunks: AsyncIterable<Buffer>,
  named = 'utf-8',
): AsyncGenerator<string> {
  const decoder = decoderFor(detectEncoding(head) ?? named);
  let linesBefore = 1;
  function decode(chunk?: Buffer): string {
    try {
      const text = decoder.decode(chunk, { stream: chunk !== undefined });
      linesBefore += text.split('\n').length - 1;
      return text;
    } catch {
      const [sound = ''] = new TextDecoder(decoder.encoding).decode(chunk).split('\uFFFD');
      const line = linesBefore + sound.split('\n').length - 1;
      const advice = 'Save the file as UTF-8, or name its encoding, such as windows-1252.';
      throw invalidTable(`Line ${line} is not ${decoder.encoding.toUpperCase()}. ${advice}`);
    }
  }
  for await (const chunk of chunks) yield decode(chunk);
  yield decode();
}
