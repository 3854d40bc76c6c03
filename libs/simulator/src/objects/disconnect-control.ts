import { classes, cosemObject, type AttributeValue } from '@meterhead/cosem';
import { AccessError, type Obis } from '@meterhead/dlms';
import { command, implement, stored, type SimulatedObject } from './object.js';

export type ControlState = AttributeValue<typeof classes.disconnectControl, 'controlState'>;
export type Trigger = `${'remote' | 'manual' | 'local'}-${'disconnect' | 'reconnect'}`;

/** Blue Book, Table 18, under its letters: the trigger, and the states before and after. */
const TRANSITIONS: Readonly<Record<string, readonly [Trigger, ControlState, ControlState]>> = {
  a: ['remote-reconnect', 'disconnected', 'connected'],
  b: ['remote-disconnect', 'connected', 'disconnected'],
  c: ['remote-disconnect', 'ready-for-reconnection', 'disconnected'],
  d: ['remote-reconnect', 'disconnected', 'ready-for-reconnection'],
  e: ['manual-reconnect', 'ready-for-reconnection', 'connected'],
  f: ['manual-disconnect', 'connected', 'ready-for-reconnection'],
  g: ['local-disconnect', 'connected', 'ready-for-reconnection'],
  h: ['local-reconnect', 'ready-for-reconnection', 'connected'],
};

/** The transitions that control modes 0 to 6 allow. */
const MODES = ['', 'bcdefg', 'abcefg', 'bcdeg', 'abceg', 'bcdefgh', 'bcdegh'];

/** The event codes of IDIS. */
export const SWITCHING_EVENTS: Readonly<Record<Trigger, number>> = {
  'manual-disconnect': 60,
  'manual-reconnect': 61,
  'remote-disconnect': 62,
  'remote-reconnect': 63,
  'local-disconnect': 64,
  'local-reconnect': 69,
};

export interface DisconnectSpec {
  readonly obis: Obis;
  readonly mode: number;
  /** Runs after each transition. A main breaker calls `meter.supply.setConnected` here. */
  readonly onChange?: (state: ControlState, trigger: Trigger) => void;
}

/** Class 70. Every trigger is also a stimulus. One that the mode forbids succeeds and does nothing. */
export function disconnectControl({ obis, mode, onChange }: DisconnectSpec): SimulatedObject {
  let state: ControlState = 'connected';
  const controlMode = stored(mode, (next) => {
    const supported = next === 0 ? state === 'connected' : next in MODES;
    if (!supported) throw new AccessError('other-reason');
  });

  function fire(trigger: Trigger): void {
    const allowed = MODES[controlMode.value] ?? '';
    const transition = Object.entries(TRANSITIONS).find(
      ([letter, [cause, from]]) => allowed.includes(letter) && cause === trigger && from === state,
    );
    if (!transition) return;
    [, [, , state]] = transition;
    onChange?.(state, trigger);
  }

  return implement(cosemObject(classes.disconnectControl, obis), {
    attributes: {
      outputState: { get: () => state === 'connected' },
      controlState: { get: () => state },
      controlMode,
    },
    methods: {
      remoteDisconnect: command(() => fire('remote-disconnect')),
      remoteReconnect: command(() => fire('remote-reconnect')),
    },
    stimuli: Object.fromEntries(
      Object.values(TRANSITIONS).map(([trigger]) => [trigger, () => fire(trigger)]),
    ),
  });
}
