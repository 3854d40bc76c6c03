import { CLOCK_COLUMN, classes } from '@meterhead/cosem';
import { InputError, SECURITY_POLICIES, data, type Conformance } from '@meterhead/dlms';
import { fullAccess, readOnly, readOnlyOf, type ClientSpec } from '../../meter/clients.js';
import type { VirtualMeter } from '../../meter/meter.js';
import { CURRENT_ASSOCIATION, associationLn } from '../../objects/association.js';
import { fixed, type SimulatedObject } from '../../objects/object.js';
import { receiveCounter, securitySetup } from '../../objects/security-setup.js';
import type { FamilyOptions } from '../family.js';
import { DEVICE_NAME, SERIAL_NUMBER } from './name-plate.js';
import { HDLC_SETUP } from './programming.js';

const counterOf = (e: number): string => `0-0:43.1.${e}.255`;
const PUBLIC = [
  CURRENT_ASSOCIATION,
  DEVICE_NAME,
  SERIAL_NUMBER,
  CLOCK_COLUMN.obis,
  ...[2, 3].map(counterOf),
];
const READING: Conformance[] = [
  'get',
  'set',
  'block-transfer-with-get-or-read',
  'selective-access',
];

/** Table 3, with no service beyond those that it requires. */
export function clients({
  authentication,
  suite = 0,
  policy = 'none',
}: FamilyOptions): ClientSpec[] {
  if (authentication !== undefined || suite !== 0) {
    const message = 'IS 15959 fixes the mechanisms and the suite. A policy turns ciphering on.';
    throw new InputError('invalid-fleet', message);
  }
  return [
    {
      name: 'public',
      sap: 16,
      authentication: 'none',
      rights: readOnlyOf(PUBLIC),
      settings: { conformance: ['get'] },
    },
    {
      name: 'reader',
      sap: 32,
      authentication: 'lls',
      policy,
      rights: (request) => readOnly(request) || request.obis === HDLC_SETUP.obis,
      settings: { conformance: READING },
    },
    {
      name: 'utility',
      sap: 48,
      authentication: 'hls-aes',
      policy,
      rights: fullAccess,
      settings: { conformance: [...READING, 'action', 'block-transfer-with-set-or-write'] },
    },
  ];
}

/** The current association, then one for each client, counted by value group E. */
export function associations(meter: VirtualMeter): SimulatedObject[] {
  const each = meter.setup.clients.flatMap((client, index) => {
    const e = index + 1;
    const obis = `0-0:40.0.${e}.255`;
    if ((client.policy ?? 'none') === 'none') return [associationLn(meter, { obis, client })];
    const setup = firstVersionOf(
      securitySetup(meter, { obis: `0-0:43.0.${e}.255`, client }),
      client,
    );
    return [
      associationLn(meter, { obis, client, securitySetup: setup.obis }),
      setup,
      receiveCounter(meter, counterOf(e), client),
    ];
  });
  return [associationLn(meter), ...each];
}

/** 7.2 asks for version 0, whose policy is one of four numbers. */
function firstVersionOf(setup: SimulatedObject, { policy = 'none' }: ClientSpec): SimulatedObject {
  const { index } = classes.securitySetup.attributes.securityPolicy;
  const code = fixed(data.enum(SECURITY_POLICIES.indexOf(policy)));
  return { ...setup, version: 0, attributes: { ...setup.attributes, [index]: code } };
}
