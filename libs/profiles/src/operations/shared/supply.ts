import { MeterheadError } from '@meterhead/dlms';
import { defineOperation, present, type Operation } from '../operation.js';
import { noParameters } from '../parameters.js';

interface Switching {
  readonly name: string;
  readonly summary: string;
  readonly method: 'remoteDisconnect' | 'remoteReconnect';
  readonly wanted: readonly string[];
}

function switching({ name, summary, method, wanted }: Switching): Operation {
  return defineOperation({
    name,
    summary,
    access: 'manage',
    urgent: true,
    decides: 'supply',
    parameters: noParameters,
    lacking: ({ objects }) => (objects.disconnectControl ? undefined : 'disconnect control'),
    async run({ meter, profile }) {
      const breaker = present(profile.objects.disconnectControl);
      await meter.invoke(breaker, method);
      // Mode 0 answers "success" and stays connected, so only the state read back counts.
      const state = await meter.get(breaker, 'controlState');
      if (wanted.includes(state)) return { state };
      const mode = await meter.get(breaker, 'controlMode');
      const message = `The meter took the command but is ${state}. Its control mode is ${mode}.`;
      throw new MeterheadError('switching-failed', message);
    },
  });
}

export const disconnect = switching({
  name: 'disconnect',
  summary: 'Cut the supply',
  method: 'remoteDisconnect',
  wanted: ['disconnected'],
});

export const reconnect = switching({
  name: 'reconnect',
  summary: 'Restore the supply, or allow the consumer to',
  method: 'remoteReconnect',
  wanted: ['connected', 'ready-for-reconnection'],
});
