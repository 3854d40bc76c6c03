import { Link } from 'react-router';
import type { Job } from '../api/types';
import type { Column } from '../elements/data-table';
import { jobPath, MeterLink } from '../elements/links';
import { Status } from '../elements/status';
import { words } from '../elements/text';
import { MeterTime } from '../elements/time';

export const JOB_STATES = [
  'queued',
  'retrying',
  'succeeded',
  'failed',
  'expired',
  'cancelled',
  'superseded',
] as const;

export const JOB_COLUMNS: Column<Job>[] = [
  { header: 'Job', cell: ({ id, operation }) => <Link to={jobPath(id)}>{words(operation)}</Link> },
  { header: 'State', cell: ({ state }) => <Status state={state} /> },
  { header: 'Updated', cell: (job) => <MeterTime meterId={job.meterId} at={job.updatedAt} /> },
  { header: 'Attempts', kind: 'number', cell: ({ attempts }) => attempts },
  { header: 'Error', kind: 'prose', cell: ({ error }) => error?.message },
];

export const FLEET_JOB_COLUMNS: Column<Job>[] = [
  { header: 'Meter', cell: ({ meterId }) => <MeterLink id={meterId} /> },
  ...JOB_COLUMNS,
];
