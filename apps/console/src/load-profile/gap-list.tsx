import type { ReactNode } from 'react';
import { useGet } from '../api/queries';
import type { Meter } from '../api/types';
import { DataTable } from '../elements/data-table';
import { Panel } from '../elements/page';
import { Loaded, Notice } from '../elements/states';
import { words } from '../elements/text';
import { Time } from '../elements/time';

export function GapList({ meter }: { meter: Meter }): ReactNode {
  const coverage = useGet('/v1/completeness/gaps', { query: { meter: meter.id } });
  return (
    <Loaded query={coverage}>
      {({ gaps, lastError }) => (
        <>
          {lastError !== null && <Notice tone="warn">The last read failed: {lastError}</Notice>}
          {gaps.length > 0 && (
            <Panel title="Gaps">
              <DataTable
                label="Gaps"
                rows={gaps.toReversed()}
                columns={[
                  { header: 'From', cell: ({ from }) => <Time at={from} zone={meter.timeZone} /> },
                  { header: 'To', cell: ({ to }) => <Time at={to} zone={meter.timeZone} /> },
                  { header: 'Cause', cell: ({ cause }) => words(cause) },
                  {
                    header: 'Outlook',
                    cell: ({ final }) => (final ? 'The meter has no rows for it' : 'Still open'),
                  },
                ]}
              />
            </Panel>
          )}
        </>
      )}
    </Loaded>
  );
}
