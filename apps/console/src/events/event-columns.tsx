import type { MeterEvent } from '../api/types';
import type { Column } from '../elements/data-table';
import { MeterLink } from '../elements/links';
import { Flags } from '../elements/status';
import { pairs, words } from '../elements/text';
import { MeterTime } from '../elements/time';

export const eventColumn = {
  meter: { header: 'Meter', cell: ({ meterId }) => <MeterLink id={meterId} tab="events" /> },
  time: { header: 'Time', cell: ({ meterId, time }) => <MeterTime meterId={meterId} at={time} /> },
  name: { header: 'Event', cell: ({ name }) => words(name) },
} satisfies Record<string, Column<MeterEvent>>;

export const EVENT_COLUMNS: Column<MeterEvent>[] = [
  eventColumn.time,
  eventColumn.name,
  { header: 'Log', cell: ({ log }) => log },
  { header: 'Code', kind: 'number', cell: ({ code }) => (code < 0 ? '' : code) },
  {
    header: 'Details',
    kind: 'prose',
    cell: ({ details, quality }) => (
      <>
        {pairs(details)}
        <Flags flags={quality} />
      </>
    ),
  },
];
