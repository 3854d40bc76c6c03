import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { usePages } from '../api/queries';
import type { ItemOf, Job } from '../api/types';
import { List, type Column } from '../elements/data-table';
import { SelectFilter, useChoice } from '../elements/filters';
import { batchPath } from '../elements/links';
import { Page, Panel } from '../elements/page';
import { Status, Tally } from '../elements/status';
import { TargetName } from '../elements/target';
import { words } from '../elements/text';
import { Time } from '../elements/time';
import { RunOnMany } from '../operations/run-on-many';
import { FLEET_JOB_COLUMNS, JOB_STATES } from './job-columns';

const BATCHES_PER_PAGE = 20;

const BATCH_COLUMNS: Column<ItemOf<'/v1/job-batches'>>[] = [
  {
    header: 'Operation',
    cell: ({ id, operation }) => <Link to={batchPath(id)}>{words(operation)}</Link>,
  },
  { header: 'Meters', cell: ({ target }) => <TargetName target={target} /> },
  {
    header: 'Progress',
    cell: ({ states, approval }) =>
      approval?.state === 'pending' ? (
        <Status state="awaiting-approval" />
      ) : (
        <Tally states={states} />
      ),
  },
  { header: 'Created', cell: ({ createdAt }) => <Time at={createdAt} /> },
  { header: 'Origin', cell: ({ origin }) => origin },
];

export function JobsPage(): ReactNode {
  const state = useChoice('state', JOB_STATES);
  const options = JOB_STATES.map((value) => ({ value, label: `${words(value)} jobs` }));
  return (
    <Page
      title="Jobs"
      about="A batch is one operation, with a job for each of its meters."
      actions={
        <>
          <SelectFilter name="state" unset="Batches" options={options} />
          <RunOnMany />
        </>
      }
    >
      <Panel>{state ? <JobsInState state={state} /> : <Batches />}</Panel>
    </Page>
  );
}

function Batches(): ReactNode {
  const batches = usePages('/v1/job-batches', { query: { limit: BATCHES_PER_PAGE } });
  return (
    <List
      label="Batches"
      listing={batches}
      columns={BATCH_COLUMNS}
      empty="No operation has been run yet."
    />
  );
}

function JobsInState({ state }: { state: Job['state'] }): ReactNode {
  const jobs = usePages('/v1/jobs', { query: { state } });
  return (
    <List label="Jobs" listing={jobs} columns={FLEET_JOB_COLUMNS} empty={`No ${state} jobs.`} />
  );
}
