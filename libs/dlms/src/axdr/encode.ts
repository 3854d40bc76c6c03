import { ByteWriter } from '../bytes/writer.js';
import { DATA_TAGS, type Data } from './data.js';
import { describeType, writeTypeDescription, writeUntagged } from './type-description.js';
import { invalidData, writeScalar } from './write-scalar.js';

export function encodeData(item: Data): Uint8Array {
  const writer = new ByteWriter();
  writeData(writer, item);
  return writer.finish();
}

export function writeData(writer: ByteWriter, item: Data): void {
  writer.u8(DATA_TAGS[item.type]);
  if (item.type === 'array' || item.type === 'structure') {
    writer.length(item.value.length);
    for (const member of item.value) writeData(writer, member);
  } else if (item.type === 'compact-array') {
    writeCompact(writer, item.value);
  } else {
    writeScalar(writer, item);
  }
}

function writeCompact(writer: ByteWriter, elements: readonly Data[]): void {
  const description = describeType(elements[0]);
  const contents = new ByteWriter();
  for (const element of elements) writeUntagged(contents, description, element);
  const bytes = contents.finish();
  if (bytes.length < elements.length) {
    throw invalidData('The elements of a compact array cannot be empty');
  }
  writeTypeDescription(writer, description);
  writer.sized(bytes);
}
