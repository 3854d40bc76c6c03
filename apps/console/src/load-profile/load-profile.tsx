import { describeObis } from '@meterhead/cosem';
import type { ReactNode } from 'react';
import { useGet } from '../api/queries';
import type { Meter, Reading } from '../api/types';
import { DateFilter, SelectFilter, useChoice, useFilter } from '../elements/filters';
import { Legend, Panel } from '../elements/page';
import { Empty, Loaded } from '../elements/states';
import { addDays, isDate, today } from '../elements/time';
import { CompletenessMap, STATE_COLORS } from './completeness-map';
import { Curve } from './curve';
import { GapList } from './gap-list';
import { useIntervals } from './use-intervals';

const USUAL_DAYS = '7';
const OTHER_DAYS = ['1', '3', '14', '31'];
/** Enough for the newest row of any family. */
const SAMPLE = 100;

export function LoadProfile({ meter }: { meter: Meter }): ReactNode {
  const newest = useGet('/v1/readings', {
    query: { meter: meter.id, series: 'interval', newestFirst: 'true', limit: SAMPLE },
  });
  const [obis] = useFilter('quantity');
  return (
    <Loaded query={newest}>
      {({ items }) => {
        const quantities = quantitiesOf(items);
        const chosen = quantities.find((one) => one.obis === obis) ?? quantities[0];
        return (
          <>
            {chosen ? (
              <Charts meter={meter} quantity={chosen} quantities={quantities} />
            ) : (
              <Panel>
                <Empty>No load profile has been collected from this meter yet.</Empty>
              </Panel>
            )}
            <GapList meter={meter} />
          </>
        );
      }}
    </Loaded>
  );
}

/** The newest reading of each quantity, with active energy and power first. */
function quantitiesOf(newestFirst: readonly Reading[]): Reading[] {
  const rank = ({ unit }: Reading): number => (unit === 'Wh' || unit === 'W' ? 0 : 1);
  const distinct = new Map(newestFirst.toReversed().map((reading) => [reading.obis, reading]));
  return [...distinct.values()].sort(
    (a, b) => rank(a) - rank(b) || a.obis.localeCompare(b.obis, 'en', { numeric: true }),
  );
}

function Charts({
  meter,
  quantity,
  quantities,
}: {
  meter: Meter;
  quantity: Reading;
  quantities: Reading[];
}): ReactNode {
  const zone = meter.timeZone;
  const [until] = useFilter('until');
  const lastDay = until !== undefined && isDate(until) ? until : today(zone);
  const days = Number(useChoice('days', OTHER_DAYS) ?? USUAL_DAYS);
  const intervals = useIntervals(meter, quantity, addDays(lastDay, 1 - days), lastDay);
  const [usual, ...others] = quantities.map(({ obis }) => ({
    value: obis,
    label: describeObis(obis).name,
  }));
  const label = quantity.kind === 'cumulative' ? `${quantity.unit} per interval` : quantity.unit;

  return (
    <>
      <Panel
        title="Load curve"
        actions={
          <>
            <SelectFilter name="quantity" unset={usual?.label ?? ''} options={others} />
            <SelectFilter
              name="days"
              unset={`${USUAL_DAYS} days to`}
              options={OTHER_DAYS.map((value) => ({
                value,
                label: value === '1' ? 'The day' : `${value} days to`,
              }))}
            />
            <DateFilter name="until" label="Last day" value={lastDay} />
          </>
        }
      >
        <Loaded query={intervals}>
          {(all) =>
            all.length === 0 ? (
              <Empty>Nothing was recorded in this period.</Empty>
            ) : (
              <Curve
                key={`${quantity.obis} ${days} ${lastDay}`}
                intervals={all}
                label={label}
                zone={zone}
              />
            )
          }
        </Loaded>
      </Panel>
      {intervals.data && intervals.data.length > 0 && (
        <Panel title="Completeness" actions={<Legend colors={STATE_COLORS} />}>
          <CompletenessMap intervals={intervals.data} zone={zone} />
        </Panel>
      )}
    </>
  );
}
