import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { ApiError } from '../api/client';
import { REFRESH, usePages } from '../api/queries';
import { List } from '../elements/data-table';
import { Panel } from '../elements/page';
import { Status } from '../elements/status';
import { MeterTime } from '../elements/time';

export function Trace({ jobId, meterId }: { jobId: string; meterId: string }): ReactNode {
  const trace = usePages(
    '/v1/job-traces/{id}',
    { path: { id: jobId } },
    { refresh: REFRESH.never },
  );
  const isAbsent = ApiError.isNotFound(trace.error);
  return (
    <Panel title="Trace">
      <List
        label="Trace"
        listing={isAbsent ? { ...trace, data: [], error: null } : trace}
        empty="There is no trace. The meter was not reached, or the trace has aged out."
        columns={[
          { header: 'Attempt', kind: 'number', cell: ({ attempt }) => attempt },
          { header: 'Time', cell: ({ time }) => <MeterTime meterId={meterId} at={time} /> },
          {
            header: 'Direction',
            cell: ({ direction }) => (
              <Status state={direction} tone={direction === 'sent' ? 'busy' : 'plain'} />
            ),
          },
          {
            header: 'Message',
            kind: 'prose',
            cell: ({ text }) => <Message text={text} />,
          },
          {
            header: 'Bytes',
            kind: 'actions',
            cell: ({ hex }) =>
              hex !== undefined && (
                <Link to="/decoder" state={hex}>
                  Decode
                </Link>
              ),
          },
        ]}
      />
    </Panel>
  );
}

/** A line of a trace is an arrow, a summary and, for an APDU, its fields as JSON. */
function Message({ text }: { text: string }): ReactNode {
  const [, summary = text, fields] = /^(?:[<>-]{2} )?([^{]*)(\{.*)?$/s.exec(text) ?? [];
  if (fields === undefined) return summary;
  return (
    <details>
      <summary>{summary}</summary>
      <span className="mono">{fields}</span>
    </details>
  );
}
