import type { ReactNode } from 'react';
import { api } from '../api/client';
import type { Campaign } from '../api/types';
import { Action } from '../elements/action';

const COMMANDS = [
  {
    command: 'approve',
    label: 'Approve the wave',
    does: 'Activates the image in the meters of this wave.',
    states: ['awaiting-approval'],
  },
  {
    command: 'pause',
    label: 'Pause',
    does: 'Calls back the jobs that are waiting, until you resume.',
    states: ['running'],
  },
  {
    command: 'resume',
    label: 'Resume',
    does: 'Goes on, in spite of any failures so far.',
    states: ['paused', 'halted'],
  },
  {
    command: 'retry',
    label: 'Retry',
    does: 'Tries the failed meters again.',
    states: ['running', 'paused', 'halted', 'completed'],
  },
  {
    command: 'cancel',
    label: 'Cancel the campaign',
    does: 'Ends it for good. Upgraded meters keep the new image.',
    states: ['planning', 'running', 'awaiting-approval', 'paused', 'halted'],
  },
] as const;

export function CampaignCommands({
  campaign: { id, state, steps },
}: {
  campaign: Campaign;
}): ReactNode {
  const hasFailures = (steps.failed ?? 0) > 0;
  const possible = COMMANDS.filter(
    ({ command, states }) =>
      states.some((one) => one === state) && (command !== 'retry' || hasFailures),
  );
  return possible.map(({ command, label, does }) => (
    <Action
      key={command}
      route="POST /v1/firmware/campaigns/{id}/commands"
      label={label}
      danger={command === 'cancel'}
      run={() =>
        api.POST('/v1/firmware/campaigns/{id}/commands', {
          params: { path: { id } },
          body: { command },
        })
      }
    >
      {does}
    </Action>
  ));
}
