import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Loading } from '../api/queries';
import type { ServiceLevel } from '../api/types';
import { List } from '../elements/data-table';
import { count, words } from '../elements/text';
import { completenessPath, type LevelQuery } from './level-query';
import { ReadAgain } from './read-again';

/** Asking the meter again cannot bring these. */
const BEYOND_READING = ['overwritten', 'not-recorded', 'push-missed'];

export function CauseList({
  level,
  query,
}: {
  level: Loading<ServiceLevel>;
  query: LevelQuery;
}): ReactNode {
  return (
    <List
      label="Causes"
      listing={{ data: level.data?.causes, error: level.error, refetch: level.refetch }}
      idOf={({ cause }) => cause}
      empty="No interval is missing."
      columns={[
        {
          header: 'Cause',
          cell: ({ cause }) => <Link to={completenessPath(query, cause)}>{words(cause)}</Link>,
        },
        { header: 'Meters', kind: 'number', cell: ({ meters }) => count(meters) },
        { header: 'Intervals', kind: 'number', cell: ({ intervals }) => count(intervals) },
        {
          header: 'Actions',
          kind: 'actions',
          cell: ({ cause }) =>
            !BEYOND_READING.includes(cause) && <ReadAgain query={query} cause={cause} />,
        },
      ]}
    />
  );
}
