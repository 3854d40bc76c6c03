import { classes, cosemObject, decodeAttribute, SECOND_MS } from '@meterhead/cosem';
import { AccessError, asNumber, data, type Data, type Obis } from '@meterhead/dlms';
import type { VirtualMeter } from '../../meter/meter.js';
import { activityCalendar } from '../../objects/calendar.js';
import { disconnectControl, SWITCHING_EVENTS } from '../../objects/disconnect-control.js';
import {
  fixed,
  implement,
  stored,
  type Caller,
  type SimulatedObject,
} from '../../objects/object.js';
import { runScript, scriptTable, singleActionSchedule } from '../../objects/scripts.js';
import { EVENT, record } from './logs.js';
import { CALENDAR_CAPACITY } from './tariffs.js';

export const DISCONNECT_SCRIPTS = '0-0:10.0.106.255';
export const RELAY = '0-1:96.3.10.255';
const RELAY_SCRIPTS = '0-0:10.0.103.255';
const READY_FOR_RECONNECTION = 59;
const REMOTE_SCRIPTS = [3, 4];

/** Clauses 5.8 and 5.14. */
export function switches(meter: VirtualMeter): SimulatedObject[] {
  const breaker = disconnectControl({
    obis: '0-0:96.3.10.255',
    mode: 3,
    onChange(state, trigger) {
      meter.supply.setConnected(state === 'connected', meter.now());
      const isRelease = trigger === 'remote-reconnect' && state !== 'connected';
      record(meter, 'disconnect', isRelease ? READY_FOR_RECONNECTION : SWITCHING_EVENTS[trigger]);
    },
  });
  const relay = disconnectControl({ obis: RELAY, mode: 4 });
  return [
    ...controlled(meter, breaker, DISCONNECT_SCRIPTS, 1),
    ...controlled(meter, relay, RELAY_SCRIPTS, 2),
    remoteSchedule(meter),
    limiter(meter, 0),
    ...(meter.breaks('limiter') ? [] : [limiter(meter, 1)]),
  ];
}

/** A switch with the scripts of Tables 36 and 41, and its calendar. */
function controlled(
  meter: VirtualMeter,
  control: SimulatedObject,
  scripts: Obis,
  number: number,
): SimulatedObject[] {
  const fire = (trigger: string) => (): void => control.stimuli?.[trigger]?.();
  return [
    control,
    scriptTable(scripts, {
      1: fire('local-disconnect'),
      2: fire('local-reconnect'),
      3: fire('remote-disconnect'),
      4: fire('remote-reconnect'),
    }),
    ...activityCalendar(meter, {
      obis: `0-0:13.0.${number}.255`,
      specialDaysObis: `0-0:11.0.${number}.255`,
      scriptTable: scripts,
      capacity: CALENDAR_CAPACITY,
      runsScripts: true,
    }).objects,
  ];
}

/** It takes only the two scripts that count as remote commands. */
function remoteSchedule(meter: VirtualMeter): SimulatedObject {
  const plain = singleActionSchedule(meter, '0-0:15.0.1.255', {
    scriptTable: DISCONNECT_SCRIPTS,
    selector: 3,
  });
  const { index } = classes.singleActionSchedule.attributes.executedScript;
  function set(value: Data, caller: Caller): void {
    const script = decodeAttribute(classes.singleActionSchedule, 'executedScript', value);
    const isAllowed =
      script.scriptTable === DISCONNECT_SCRIPTS && REMOTE_SCRIPTS.includes(script.selector);
    if (!isAllowed) throw new AccessError('other-reason');
    plain.attributes[index]?.set?.(value, caller);
  }
  return {
    ...plain,
    attributes: { ...plain.attributes, [index]: { ...plain.attributes[index], set } },
  };
}

/** Import is 0 and export 1. It looks at the load whenever the meter is spoken to. */
function limiter(meter: VirtualMeter, number: 0 | 1): SimulatedObject {
  const flow = number === 0 ? 'active-import' : 'active-export';
  let setAt = meter.startedAt;
  const seconds = stored(180);
  const threshold = stored(data.doubleLongUnsigned(0), (value) => {
    if (value.type !== 'double-long-unsigned') throw new AccessError('type-unmatched');
    setAt = meter.now();
    record(meter, 'disconnect', EVENT.limiterChanged);
  });

  return implement(cosemObject(classes.limiter, `0-0:17.0.${number}.255`), {
    attributes: {
      monitoredValue: fixed({ classId: 3, obis: `1-0:${number + 1}.7.0.255`, attribute: 2 }),
      thresholdActive: { get: () => threshold.value },
      thresholdNormal: threshold,
      minOverThresholdDuration: seconds,
      minUnderThresholdDuration: stored(180),
    },
    async catchUp(caller) {
      const [watts, now] = [asNumber(threshold.value), meter.now()];
      const since = now - seconds.value * SECOND_MS;
      if (watts === 0 || since < setAt) return;
      if ([since, now].some((time) => meter.supply.power(flow, time) <= watts)) return;
      setAt = now + SECOND_MS;
      record(meter, 'disconnect', EVENT.limiterExceeded);
      await runScript(caller, { scriptTable: DISCONNECT_SCRIPTS, selector: 1 });
    },
  });
}
