import {
  ByteReader,
  DATA_TAGS,
  admitContainer,
  data,
  readCount,
  readTypeDescription,
  readUntagged,
  type Data,
} from '@meterhead/dlms';

type ReadValue = (buffer: ByteReader) => Data;

/**
 * Restores the values of a compact data object's buffer from its template description (Blue Book
 * 4.3.10): a structure with one member for each capture object, the template's id first.
 */
export function decodeCompactData(
  compactBuffer: Uint8Array,
  templateDescription: Uint8Array,
): Data {
  const template = new ByteReader(templateDescription);
  const read = readTemplate(template, 0);
  template.expectEnd('the template description');

  const buffer = new ByteReader(compactBuffer);
  const values = read(buffer);
  buffer.expectEnd('the compact buffer');
  return values;
}

/** Unlike a compact array's description, a template leaves an array's length to the buffer. */
function readTemplate(template: ByteReader, depth: number): ReadValue {
  switch (template.peek()) {
    case DATA_TAGS.structure: {
      template.u8();
      const length = readCount(template, depth);
      const members = Array.from({ length }, () => readTemplate(template, depth + 1));
      return (buffer) => {
        admitContainer(buffer, length, depth);
        return { type: 'structure', value: members.map((read) => read(buffer)) };
      };
    }
    case DATA_TAGS.array: {
      template.u8();
      admitContainer(template, 1, depth);
      const read = readTemplate(template, depth + 1);
      return (buffer) =>
        data.array(Array.from({ length: readCount(buffer, depth) }, () => read(buffer)));
    }
    default: {
      const simpleType = readTypeDescription(template, depth);
      return (buffer) => readUntagged(buffer, simpleType, depth);
    }
  }
}
