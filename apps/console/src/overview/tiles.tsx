import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { useGet, type Loading } from '../api/queries';
import type { ServiceLevel } from '../api/types';
import { Loaded } from '../elements/states';
import { Status } from '../elements/status';
import { count, counted, duration, percent } from '../elements/text';
import { MAX_OUTAGES } from './outages';
import type { Outage } from './pair-outages';

const PAGE_LIMIT = 1000;

function Tile<Data>(props: {
  label: string;
  query: Loading<Data>;
  children: (data: Data) => ReactNode;
}): ReactNode {
  return (
    <section className="panel tile" aria-label={props.label}>
      <div className="dimmed">{props.label}</div>
      <Loaded query={props.query}>{props.children}</Loaded>
    </section>
  );
}

function Figure({
  value,
  badge,
  children,
}: {
  value: string;
  badge?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <>
      <Group gap="xs">
        <strong>{value}</strong>
        {badge}
      </Group>
      <div className="dimmed">{children}</div>
    </>
  );
}

export function CollectionTile({
  level,
  target,
}: {
  level: Loading<ServiceLevel>;
  target: number;
}): ReactNode {
  return (
    <Tile label="Collected on time today" query={level}>
      {({ onTime, expected }) => {
        const verdict =
          onTime * 100 >= expected * target ? (
            <Status state="on-target" tone="good" />
          ) : (
            <Status state="below-target" tone="warn" />
          );
        return (
          <Figure value={percent(onTime, expected)} badge={expected > 0 && verdict}>
            {count(onTime)} of {counted(expected, 'interval')}
          </Figure>
        );
      }}
    </Tile>
  );
}

export function GapsTile({ level }: { level: Loading<ServiceLevel> }): ReactNode {
  return (
    <Tile label="Meters with missing data" query={level}>
      {({ incompleteMeters, meters }) => (
        <Figure value={count(incompleteMeters)}>of {counted(meters, 'meter')} due today</Figure>
      )}
    </Tile>
  );
}

export function OutageTile({ outages }: { outages: Loading<readonly Outage[]> }): ReactNode {
  return (
    <Tile label="Outages in 24 hours" query={outages}>
      {(all) => {
        const open = all.filter(({ until }) => until === undefined).length;
        const orMore = all.length === MAX_OUTAGES ? '+' : '';
        return (
          <Figure
            value={count(all.length) + orMore}
            badge={open > 0 && <Status state={`${count(open)}${orMore} ongoing`} tone="bad" />}
          >
            as reported by meters
          </Figure>
        );
      }}
    </Tile>
  );
}

export function ExportTile(): ReactNode {
  const subscriptions = useGet('/v1/subscriptions', { query: { limit: PAGE_LIMIT } });
  return (
    <Tile label="Longest export lag" query={subscriptions}>
      {({ items }) => {
        const failing = items.filter(({ failure }) => failure !== null).length;
        const lag = Math.max(...items.map(({ lagSeconds }) => lagSeconds));
        return (
          <Figure
            value={items.length > 0 ? duration(lag) : '–'}
            badge={failing > 0 && <Status state={`${failing} failing`} tone="bad" />}
          >
            <Link to="/exports">{counted(items.length, 'subscription')}</Link>
          </Figure>
        );
      }}
    </Tile>
  );
}
