import { NativeSelect } from '@mantine/core';
import type { ReactNode } from 'react';
import { REFRESH, useGet } from '../api/queries';
import type { Fields } from './fields';
import { MeterLink } from './links';
import { Loaded } from './states';
import { counted } from './text';

export interface Target {
  readonly meter?: string;
  readonly group?: string;
}

const ALL = 'all';
const GROUP = 'group:';

/** A group or the whole fleet. Nothing is chosen for the user, who might overlook it. */
export function TargetInput({ initial }: { initial?: Target }): ReactNode {
  const groups = useGet('/v1/groups', {}, { refresh: REFRESH.never });
  const chosen = initial?.group === undefined ? ALL : GROUP + initial.group;
  return (
    <Loaded query={groups}>
      {(all) => (
        <NativeSelect
          name="target"
          label="Meters"
          required
          defaultValue={initial ? chosen : ''}
          data={[
            { value: '', label: 'Choose…' },
            ...all.map(({ name, meters }) => ({
              value: GROUP + name,
              label: `${name} (${counted(meters, 'meter')})`,
            })),
            { value: ALL, label: 'The whole fleet' },
          ]}
        />
      )}
    </Loaded>
  );
}

export function targetOf(fields: Fields): { group?: string; all?: true } {
  const chosen = fields.text('target');
  if (chosen === ALL) return { all: true };
  if (chosen.startsWith(GROUP)) return { group: chosen.slice(GROUP.length) };
  throw new Error('Choose the meters.');
}

export function TargetName({ target: { meter, group } }: { target: Target }): ReactNode {
  if (meter !== undefined) return <MeterLink id={meter} />;
  return group === undefined ? 'The whole fleet' : `Group ${group}`;
}
