import { classes } from '@meterhead/cosem';
import { dataToJson } from '@meterhead/dlms';
import { z } from 'zod';
import type { Profile } from '../../profile/profile.js';
import { objectName } from '../../profile/registry.js';
import { defineOperation } from '../operation.js';
import { dataValue, memberIndex, missingFrom, objectParameters } from '../parameters.js';

function lackingClient(profile: Profile, client: string | undefined): string | undefined {
  return missingFrom(profile.clients, 'client', client === undefined ? [] : [client]);
}

/** The classes that work a switch, or can be made to. */
const SWITCHING_CLASSES = [
  classes.disconnectControl,
  classes.limiter,
  classes.registerMonitor,
  classes.scriptTable,
  classes.schedule,
  classes.singleActionSchedule,
  classes.activityCalendar,
  classes.specialDaysTable,
  classes.mbusClient,
  classes.account,
  classes.credit,
  classes.charge,
];

const maySwitch = ({ classId }: { classId: number }): boolean =>
  SWITCHING_CLASSES.some((one) => one.classId === classId);

export const get = defineOperation({
  name: 'get',
  summary: 'Read any attribute of any object',
  access: 'read',
  parameters: z.strictObject({ ...objectParameters, attribute: memberIndex.default(2) }),
  client: ({ client }) => client,
  lacking: (profile, { client }) => lackingClient(profile, client),
  async run({ meter, profile }, { classId, obis, attribute }) {
    const value = await meter.association.get({ classId, obis, attribute });
    return { obis, name: objectName(obis, profile), attribute, data: dataToJson(value) };
  },
});

export const set = defineOperation({
  name: 'set',
  summary: 'Write any attribute of any object',
  access: 'manage',
  parameters: z.strictObject({
    ...objectParameters,
    attribute: memberIndex.default(2),
    value: dataValue,
  }),
  client: ({ client }) => client,
  lacking: (profile, { client }) => lackingClient(profile, client),
  cutsSupply: maySwitch,
  async run({ meter }, { classId, obis, attribute, value }) {
    await meter.association.set({ classId, obis, attribute }, value);
    return { obis, attribute };
  },
});

export const action = defineOperation({
  name: 'action',
  summary: 'Call any method of any object',
  access: 'manage',
  once: true,
  parameters: z.strictObject({
    ...objectParameters,
    method: memberIndex,
    parameter: dataValue.optional(),
  }),
  client: ({ client }) => client,
  lacking: (profile, { client }) => lackingClient(profile, client),
  cutsSupply: maySwitch,
  async run({ meter }, { classId, obis, method, parameter }) {
    const answer = await meter.association.action({ classId, obis, method }, parameter);
    return { obis, method, data: answer ? dataToJson(answer) : null };
  },
});
