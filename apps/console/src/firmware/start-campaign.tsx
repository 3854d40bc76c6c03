import { Checkbox, Group, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { api, bodyOf } from '../api/client';
import type { paths } from '../api/generated/schema';
import { Action } from '../elements/action';
import type { Fields } from '../elements/fields';
import { Notice } from '../elements/states';
import { TargetInput, targetOf } from '../elements/target';
import { count, counted } from '../elements/text';

type Preview = paths['/v1/firmware/campaigns/preview']['post'];
type Plan = Preview['responses'][200]['content']['application/json'];

function requestOf(
  image: string,
  fields: Fields,
): Preview['requestBody']['content']['application/json'] {
  return {
    image,
    ...targetOf(fields),
    canary: fields.number('canary'),
    waveSize: fields.number('waveSize'),
    soakMinutes: fields.number('soakMinutes'),
    window: fields.optional('window'),
    approval: fields.checked('approval'),
  };
}

export function StartCampaign({ image }: { image: string }): ReactNode {
  const navigate = useNavigate();
  return (
    <Action
      route="POST /v1/firmware/campaigns"
      look="row"
      label="Start a campaign"
      title={`Roll out ${image}`}
      submit="Start"
      review={{
        prepare: (fields) =>
          bodyOf(api.POST('/v1/firmware/campaigns/preview', { body: requestOf(image, fields) })),
        show: (plan) => <PlanSummary plan={plan} />,
        allows: ({ eligible }) => eligible > 0,
      }}
      run={(fields) =>
        bodyOf(api.POST('/v1/firmware/campaigns', { body: requestOf(image, fields) }))
      }
      onDone={({ id }) => navigate(`/firmware/${id}`)}
    >
      <TargetInput />
      <Group grow align="end">
        <TextInput
          type="number"
          min={0}
          name="canary"
          label="Canary size"
          placeholder="Automatic"
        />
        <TextInput
          type="number"
          min={1}
          name="waveSize"
          label="Wave size"
          placeholder="Automatic"
        />
        <TextInput
          type="number"
          min={0}
          step="any"
          name="soakMinutes"
          label="Soak minutes"
          placeholder="Automatic"
        />
      </Group>
      <TextInput
        name="window"
        label="Window"
        description="In each meter's zone, such as 22:00-05:00. Any time by default."
      />
      <Checkbox name="approval" label="Wait for approval before each wave is activated" />
    </Action>
  );
}

function PlanSummary({ plan }: { plan: Plan }): ReactNode {
  return (
    <>
      <Notice tone={plan.eligible > 0 ? 'busy' : 'bad'}>
        {counted(plan.eligible, 'meter')} in {counted(plan.waves, 'wave')}: a canary of{' '}
        {count(plan.canary)}, then {count(plan.waveSize)} at a time, with{' '}
        {counted(plan.soakMinutes, 'minute')} of soak.
      </Notice>
      {plan.notEligible.map(({ reason, count: meters }) => (
        <Notice key={reason} tone="warn">
          {counted(meters, 'meter')} left out: {reason}
        </Notice>
      ))}
    </>
  );
}
