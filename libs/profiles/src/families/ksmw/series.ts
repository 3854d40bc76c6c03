import { captureObject, classes, CLOCK_COLUMN, type CaptureObject } from '@meterhead/cosem';
import type { RegisterProfile, SeriesProfile } from '../../profile/profile.js';
import { lastingOptOut, type RowMark } from '../../reading/absences.js';
import { readLayout } from '../../reading/buffer-layout.js';
import type { Harvest } from '../../reading/harvest.js';
import { highWaterMark } from '../../reading/series-writer.js';
import { readTableSeries, type SeriesReader } from '../../reading/series.js';
import { idisStatusBits } from '../generic/idis.js';
import { cumulativeDemand, energy, maximumDemand, rates } from './registers.js';
import { CHANNELS, submeterReader } from './submeters.js';

export const BILLING_COUNTER = '0-0:0.1.0.255';
const CAPTURE_TIME = classes.extendedRegister.attributes.captureTime.index;

/** Table 27. */
const statusAt = (obis: string): SeriesProfile['status'] => ({
  obis,
  bits: { ...idisStatusBits, 4: 'opt-out' },
  daylightSavingBit: 3,
});

const column = ({ classId, obis }: RegisterProfile): CaptureObject => captureObject(classId, obis);
const dataColumn = (obis: string): CaptureObject => captureObject(classes.data.classId, obis);

/** An opted-out meter writes one marked row and then none (5.7.4.1), so no later row shows it. */
const readConsumption: SeriesReader = async (context, series, request) => {
  const { memory, harvest, now } = context;
  let last: RowMark | undefined;
  const watching: Harvest = {
    events: (events) => harvest.events(events),
    save: () => harvest.save(),
    readings(block) {
      last = block.rows.at(-1) ?? last;
      harvest.readings(block);
    },
  };
  const summary = await readTableSeries({ ...context, harvest: watching }, series, request);
  if (request.from === undefined) last ??= memory.get(highWaterMark(request.series));
  if (request.to !== undefined || !last?.quality.includes('opt-out')) return summary;

  const { meterTime = 0, periodSeconds = 0 } = await readLayout(context, series.obis);
  const absences = lastingOptOut(last, Math.min(meterTime, now()), periodSeconds);
  if (absences.length > 0) {
    harvest.readings({ series: request.series, periodSeconds, columns: [], rows: [], absences });
  }
  return summary;
};

function consumption(number: number, periodSeconds: number): SeriesProfile {
  const status = `0-0:96.10.${number}.255`;
  return {
    obis: `1-0:99.${number}.0.255`,
    selection: 'range',
    periodSeconds,
    status: statusAt(status),
    columns: [CLOCK_COLUMN, dataColumn(status), ...energy.map(column)],
    read: readConsumption,
  };
}

export const interval = consumption(1, 900);
export const daily = consumption(2, 86_400);

export const billing: SeriesProfile = {
  obis: '0-0:98.1.0.255',
  selection: 'whole',
  columns: [
    CLOCK_COLUMN,
    dataColumn(BILLING_COUNTER),
    ...energy.flatMap((total, flow) => [total, ...rates.slice(2 * flow, 2 * flow + 2)]).map(column),
    ...maximumDemand.flatMap((one) => [column(one), { ...column(one), attribute: CAPTURE_TIME }]),
    ...cumulativeDemand.map(column),
  ],
};

export const powerQuality: SeriesProfile = {
  obis: '1-0:99.14.0.255',
  selection: 'range',
  periodSeconds: 600,
  status: statusAt('0-0:96.10.3.255'),
};

const submeterSeries = CHANNELS.map((channel): [string, SeriesProfile] => [
  `mbus-${channel}`,
  {
    obis: `0-${channel}:24.3.0.255`,
    selection: 'range',
    periodSeconds: 3600,
    status: statusAt(`0-${channel}:96.10.3.255`),
    read: submeterReader(channel),
  },
]);

export const series: Readonly<Record<string, SeriesProfile>> = {
  interval,
  daily,
  billing,
  'power-quality': powerQuality,
  ...Object.fromEntries(submeterSeries),
};
