import { TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, bodyOf, upload } from '../api/client';
import type { paths } from '../api/generated/schema';
import { Action } from '../elements/action';
import { DataTable, type Column } from '../elements/data-table';
import type { Fields } from '../elements/fields';
import { Panel } from '../elements/page';
import { Notice } from '../elements/states';
import { count, counted } from '../elements/text';

type Report = paths['/v1/meters/import']['post']['responses'][200]['content']['application/json'];

const PROBLEM_COLUMNS: Column<Report['problems'][number]>[] = [
  { header: 'Line', kind: 'number', cell: ({ line }) => line },
  { header: 'Column', cell: ({ column }) => column },
  { header: 'Problem', kind: 'prose', cell: ({ message }) => message },
];

function send(fields: Fields, dryRun?: 'true'): Promise<Report> {
  const query = { dryRun, encoding: fields.optional('encoding') };
  return bodyOf(
    api.POST('/v1/meters/import', {
      params: { query },
      ...upload(fields.file('file') ?? new Blob()),
    }),
  );
}

export function ImportMeters(): ReactNode {
  return (
    <Action
      route="POST /v1/meters/import"
      look="primary"
      label="Import meters"
      review={{
        prepare: (fields) => send(fields, 'true'),
        show: (report) => <Outcome report={report} />,
        allows: ({ problemCount }) => problemCount === 0,
      }}
      run={(fields) => send(fields)}
      report={(report) => <Outcome report={report} />}
    >
      <TextInput
        type="file"
        name="file"
        label="CSV or XLSX file"
        description="With the columns id, profile, time_zone and link, and any of system_title, ek, ak and groups. All of its rows are imported, or none."
        required
      />
      <TextInput
        name="encoding"
        label="Encoding"
        description="Only for CSV that is not UTF-8 or UTF-16."
        placeholder="windows-1252"
      />
    </Action>
  );
}

function Outcome({ report }: { report: Report }): ReactNode {
  const { imported, created, updated, ignoredColumns, problemCount, problems } = report;
  return (
    <>
      {ignoredColumns.length > 0 && (
        <Notice tone="warn">Ignored columns: {ignoredColumns.join(', ')}</Notice>
      )}
      {problemCount === 0 ? (
        <Notice tone={imported ? 'good' : 'busy'}>
          {imported ? 'Imported' : 'Ready to import'}: {counted(created, 'new meter')},{' '}
          {count(updated)} updated.
        </Notice>
      ) : (
        <>
          <Notice tone="bad">
            The file has {counted(problemCount, 'problem')}. Mend it, and choose it again.
          </Notice>
          <Panel>
            <DataTable label="Problems" rows={problems} columns={PROBLEM_COLUMNS} />
          </Panel>
        </>
      )}
    </>
  );
}
