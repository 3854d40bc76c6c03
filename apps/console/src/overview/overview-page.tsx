import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { REFRESH, useGet } from '../api/queries';
import { CauseList } from '../completeness/cause-list';
import { LevelFilters, useLevelQuery } from '../completeness/level-query';
import { SelectFilter, useFilter } from '../elements/filters';
import { Page, Panel } from '../elements/page';
import { today } from '../elements/time';
import { Alarms } from './alarms';
import { HistoryPanel } from './history';
import { OutageList, useOutages } from './outages';
import { CollectionTile, ExportTile, GapsTile, OutageTile } from './tiles';

const USUAL_TARGET = 99;
const OTHER_TARGETS = ['95', '98', '99.5', '99.9'];

export function OverviewPage(): ReactNode {
  const query = { ...useLevelQuery(), day: today() };
  const level = useGet('/v1/completeness', { query }, { refresh: REFRESH.usual });
  const [target = USUAL_TARGET] = useFilter('target');
  const outages = useOutages();

  return (
    <Page
      title="Overview"
      about={`${query.day}, as each meter's own local day`}
      actions={
        <>
          <LevelFilters />
          <SelectFilter
            name="target"
            unset={`Target ${USUAL_TARGET}%`}
            options={OTHER_TARGETS.map((value) => ({ value, label: `Target ${value}%` }))}
          />
        </>
      }
    >
      <div className="tiles">
        <CollectionTile level={level} target={Number(target)} />
        <GapsTile level={level} />
        <OutageTile outages={outages} />
        <ExportTile />
      </div>
      <div className="columns">
        <HistoryPanel />
        <Panel title="Missing today, by cause">
          <CauseList level={level} query={query} />
        </Panel>
        <Panel
          title="Outages, whole fleet"
          actions={<Link to="/events?name=power-down">All outages</Link>}
        >
          <OutageList outages={outages} />
        </Panel>
        <Panel title="Alarms, whole fleet" actions={<Link to="/events?log=alarm">All alarms</Link>}>
          <Alarms />
        </Panel>
      </div>
    </Page>
  );
}
