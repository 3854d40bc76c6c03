import { Checkbox, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { api } from '../api/client';
import { get } from '../api/queries';
import type { ItemOf } from '../api/types';
import { Action } from '../elements/action';
import type { Fields } from '../elements/fields';
import { TargetInput, targetOf } from '../elements/target';

export type Schedule = ItemOf<'/v1/schedules'>;

const USUAL = {
  cron: '10 0 * * *',
  operations: 'read-profile, read-events, read-billing',
  window: 120,
};

async function save(fields: Fields, before?: Schedule): Promise<void> {
  const id = before?.id ?? fields.text('name');
  if (!before && (await get('/v1/schedules', {})).some((other) => other.id === id)) {
    throw new Error(`There already is a schedule "${id}".`);
  }
  // A step keeps the parameters that it was given elsewhere, even if its operation comes twice.
  const earlier = [...(before?.steps ?? [])];
  const steps = fields.list('operations').map((operation) => {
    const index = earlier.findIndex((step) => step.operation === operation);
    return { operation, parameters: index < 0 ? {} : earlier.splice(index, 1)[0]?.parameters };
  });
  const body = {
    steps,
    cron: fields.text('cron'),
    group: targetOf(fields).group,
    windowMinutes: fields.number('window'),
    enabled: fields.checked('enabled'),
  };
  await api.PUT('/v1/schedules/{id}', { params: { path: { id } }, body });
}

export function EditSchedule({ schedule }: { schedule?: Schedule }): ReactNode {
  const operations = schedule?.steps.map(({ operation }) => operation).join(', ');
  return (
    <Action
      route="PUT /v1/schedules/{id}"
      look={schedule ? 'row' : 'primary'}
      label={schedule ? 'Edit' : 'New schedule'}
      title={schedule && `Edit ${schedule.id}`}
      submit="Save"
      run={(fields) => save(fields, schedule)}
    >
      {!schedule && <TextInput name="name" label="Name" required />}
      <TargetInput initial={{ group: schedule?.group ?? undefined }} />
      <TextInput
        name="operations"
        label="Operations"
        description="With commas between them. They share one session."
        defaultValue={operations ?? USUAL.operations}
        required
      />
      <TextInput
        name="cron"
        label="Cron line"
        description="Minute, hour, day, month and weekday."
        defaultValue={schedule?.cron ?? USUAL.cron}
        required
      />
      <TextInput
        name="window"
        type="number"
        min={0}
        label="Window in minutes"
        description="Each meter has a fixed place in it."
        defaultValue={schedule?.windowMinutes ?? USUAL.window}
      />
      <Checkbox name="enabled" label="Enabled" defaultChecked={schedule?.enabled ?? true} />
    </Action>
  );
}
