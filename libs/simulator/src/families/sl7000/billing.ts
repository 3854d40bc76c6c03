import { captureObject, DAY_MS, MINUTE_MS } from '@meterhead/cosem';
import { data, type Data } from '@meterhead/dlms';
import type { VirtualMeter } from '../../meter/meter.js';
import { intervals } from '../../objects/load-profile.js';
import type { SimulatedObject } from '../../objects/object.js';
import { quantity, readingOf, type LedgerReading, type Quantity } from '../../objects/quantity.js';
import type { Period } from '../../supply/supply.js';
import { demandIn } from './channels.js';
import { totals } from './quantities.js';
import { code, inline, NEVER, oneRow, padded, scaling, storedTime, wholeBuffer } from './values.js';

const SETS = 18;
const PEAKS = 5;
const DEMAND_MS = 15 * MINUTE_MS;
const STATUS = '1-0:98.134.1.255';
const MAXIMUM_SLOT = '0-0:98.133.61.255';
const MAXIMUM = '1-1:1.6.1.255';
const CUMULATIVE_MAXIMUM = '1-1:1.2.1.255';
const WATTS = { scaler: 2, unit: 'W' };
const SOURCE = { communication: 0, endOfPeriod: 20 };
/** The totals of section 16.2.2, by value group C. */
const LIGHT_TOTALS = [2, 1, 5, 6, 7, 8];

interface Bill extends Period {
  readonly number: number;
  readonly source: number;
}

/** The first bill is closed when the meter is installed, and then one every month. */
function billsOf(meter: VirtualMeter, onDemand: readonly number[]): Bill[] {
  const monthly = intervals(meter, 'month', SETS, -Infinity, Infinity).map(({ time }) => time);
  const ends = [meter.installedAt, ...monthly, ...onDemand].sort((a, b) => a - b);
  return ends.map((to, index) => ({
    from: ends[index - 1] ?? to,
    to,
    number: index + 1,
    source: monthly.includes(to) ? SOURCE.endOfPeriod : SOURCE.communication,
  }));
}

function peaksIn(meter: VirtualMeter, { from, to }: Period): { raw: number; time: number }[] {
  const demands = [];
  for (let time = meter.startOfPeriod(from, DEMAND_MS) + DEMAND_MS; time <= to; time += DEMAND_MS) {
    demands.push({ time, raw: demandIn(meter, { from: time - DEMAND_MS, to: time }) });
  }
  return demands.sort((a, b) => b.raw - a.raw).slice(0, PEAKS);
}

/** Chapters 1, 6, 9, 16 and 17, for a meter with one rate and one demand. */
export function billingObjects(
  meter: VirtualMeter,
  onDemand: readonly number[],
): SimulatedObject[] {
  const all = totals(meter);
  const light = LIGHT_TOTALS.flatMap((c) => all[c - 1] ?? []);
  const rates = all.slice(0, 1).map((total) => ({ ...total, obis: '1-1:1.8.1.255' }));
  const ufer = [quantity({ obis: '1-0:180.0.0.255', unit: 'Wh', scaler: 3, rawAt: () => 0 })];
  const watts = scaling(WATTS.scaler, WATTS.unit);
  const bills = (): Bill[] => billsOf(meter, onDemand);
  const daysIn = ({ from, to }: Period): number => Math.floor((to - from) / DAY_MS);

  const listAt = (list: Quantity[], time: number, ...more: Data[]): Data =>
    oneRow(list.map((one) => inline(one, time, ...more)));
  const ratesAt = (time: number): Data => listAt(rates, time, data.null, data.null);
  const peaksOf = (period: Period): Data => {
    const peaks = peaksIn(meter, period).map(({ raw, time }) =>
      data.structure(data.longUnsigned(raw), watts, storedTime(meter, time)),
    );
    return padded(peaks, PEAKS, data.structure(data.longUnsigned(0), watts, NEVER));
  };
  const maximaOf = (period: Period): Data => oneRow([code(MAXIMUM_SLOT), peaksOf(period)]);
  const statusOf = (bill: Bill): Data =>
    data.structure(
      code(STATUS),
      data.longUnsigned(daysIn(bill)),
      scaling(0, 'd'),
      data.structure(data.unsigned(bill.number % 256), data.unsigned(bill.source)),
      bill.number === 0 ? NEVER : storedTime(meter, bill.to),
    );

  const lightSet = (bill: Bill): Data =>
    data.structure(
      data.structure(code('0-0:96.1.0.255'), data.visibleString(meter.id)),
      statusOf(bill),
      listAt(light, bill.to),
      ratesAt(bill.to),
      maximaOf(bill),
    );
  const fullSet = (bill: Bill): Data => {
    const cumulative = bills().reduce((sum, one) => sum + (peaksIn(meter, one)[0]?.raw ?? 0), 0);
    return data.structure(
      statusOf(bill),
      listAt(all, bill.to),
      ratesAt(bill.to),
      code(MAXIMUM_SLOT),
      peaksOf(bill),
      oneRow([data.doubleLongUnsigned(cumulative), watts]),
    );
  };
  const uferSet = ({ to }: Bill): Data => data.structure(...ufer.map((one) => inline(one, to)));
  const history = (setOf: (bill: Bill) => Data): Data => {
    const unused = { from: meter.installedAt, to: meter.installedAt, number: 0, source: 0 };
    return padded(bills().slice(-SETS).reverse().map(setOf), SETS, setOf(unused));
  };

  const ledgerOf = (bill: Bill): LedgerReading[] => {
    const peaks = peaksIn(meter, bill).map(({ raw }, rank) => {
      const obis = rank === 0 ? MAXIMUM : `0-${rank + 1}:98.133.61.255`;
      return quantity({ obis, ...WATTS, rawAt: () => raw });
    });
    const days = quantity({ obis: STATUS, unit: 'd', rawAt: () => daysIn(bill) });
    return [days, ...light, ...rates, ...peaks].map((one) => readingOf(one, bill.to));
  };
  const readings = (from: number, to: number): LedgerReading[] =>
    bills()
      .slice(-SETS)
      .filter((bill) => bill.to >= from && bill.to <= to)
      .flatMap(ledgerOf);

  const running = (): Period => ({ from: bills().at(-1)?.to ?? 0, to: meter.now() });
  const lastDemand = quantity({
    obis: '1-1:1.5.0.255',
    ...WATTS,
    encode: data.longUnsigned,
    rawAt(time) {
      const to = meter.startOfPeriod(time, DEMAND_MS);
      return demandIn(meter, { from: to - DEMAND_MS, to });
    },
  });
  return [
    wholeBuffer('0-1:98.2.0.255', () => history(lightSet), {
      series: { name: 'billing', readings },
    }),
    wholeBuffer('0-1:98.1.0.255', () => data.array(bills().slice(-1).map(fullSet))),
    wholeBuffer('1-1:98.2.3.255', () => history(uferSet)),
    wholeBuffer('0-0:144.0.4.255', () => listAt(ufer, meter.now())),
    wholeBuffer('0-0:98.133.1.255', () => ratesAt(meter.now())),
    wholeBuffer('0-0:98.133.2.255', () => listAt(all, meter.now())),
    wholeBuffer('0-0:98.133.5.255', () => listAt([lastDemand], meter.now())),
    wholeBuffer('0-0:98.133.6.255', () => maximaOf(running())),
    wholeBuffer(MAXIMUM_SLOT, () => peaksOf(running()), {}, [captureObject(4, MAXIMUM)]),
    wholeBuffer('0-0:98.133.90.255', () => oneRow([data.unsigned(0), watts]), {}, [
      captureObject(3, CUMULATIVE_MAXIMUM),
      captureObject(3, CUMULATIVE_MAXIMUM, 3),
    ]),
  ];
}
