import { DATA_TAGS } from '../axdr/data.js';
import { NO_BYTES } from '../bytes/arrays.js';
import { octets, optional, sequence, u32, type Codec } from './codec.js';
import { anyData, attributeFields } from './fields.js';

const DATE_TIME_SIZE = 12;

/** Empty or 12 bytes. Kaifa meters put a type tag first, which no valid length can be taken for. */
const dateTime: Codec<Uint8Array | undefined> = {
  read(reader) {
    if (reader.peek() === DATA_TAGS['date-time']) {
      return reader.bytes(1 + DATE_TIME_SIZE).subarray(1);
    }
    if (reader.peek() === DATA_TAGS['octet-string']) reader.u8();
    const bytes = reader.sized();
    return bytes.length === 0 ? undefined : bytes;
  },
  write: (writer, value) => writer.sized(value ?? NO_BYTES),
};

export const dataNotification = sequence({ longInvokeId: u32, dateTime, body: anyData });

export const dataNotificationConfirm = sequence({ longInvokeId: u32, dateTime });

export const eventNotification = sequence({
  dateTime: optional(octets),
  attribute: sequence(attributeFields),
  value: anyData,
});
