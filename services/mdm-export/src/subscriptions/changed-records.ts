import type { Store } from '@meterhead/platform';
import { idsUnder } from '../document-id.js';
import { inOrder, type Exported, type MeterRecords } from '../exports/records.js';
import { buckets } from '../readings/bucket.js';
import type { Value } from '../readings/versions.js';
import type { Sheet } from '../validation/history.js';
import { changes, type Change } from './changes.js';

const MAX_CHANGES_OF_BUCKET = 1000;

/** The values of a sheet that some changes stand for. */
function changedValues(sheet: Sheet, noted: readonly Change[]): Set<Value> {
  const places = new Map(sheet.segments.map((segment, index) => [segment, index]));
  const isChanged = ({ segment, time }: Value): boolean => {
    const place = places.get(segment) ?? -1;
    return noted.some(
      ({ segments: [first, end], period: { from = 0, to = Infinity } = {} }) =>
        place >= first && place < end && time >= from && time < to,
    );
  };
  return new Set([...sheet.quantities.values()].flat().filter(isChanged));
}

/** @param noted The changes of one bucket. */
export async function changedRecords(
  store: Store,
  records: MeterRecords,
  noted: readonly [Change, ...Change[]],
): Promise<Exported[]> {
  const [{ target, subscription }] = noted;
  const bucket = await store.get(buckets, target);
  if (!bucket || !records.takes(bucket.series)) return [];
  const { history } = records.validator;
  const sheet = history.open(bucket);
  const changed = changedValues(sheet, noted);
  if (records.selection.content === 'readings') {
    return inOrder(await records.readings(sheet, (value) => changed.has(value)));
  }

  // A register's value also changes the amount that begins with it, perhaps in the next bucket.
  const times = [...new Set([...changed].map(({ time }) => time))];
  const isTouched = (value: Value, since = value): boolean =>
    times.some((time) => time >= since.time && time <= value.time);
  const amounts = await records.consumption(sheet, isTouched);
  const next = await history.beside(sheet.series, sheet.time, 1);
  if (!next) return inOrder(amounts);

  const range = idsUnder(subscription, next.id);
  const waiting = await store.page(changes, { ...range, limit: MAX_CHANGES_OF_BUCKET });
  const comesAnyway = changedValues(next, waiting.items);
  const following = await records.consumption(
    next,
    (value, since) => !comesAnyway.has(value) && isTouched(value, since),
  );
  return inOrder([...amounts, ...following]);
}
