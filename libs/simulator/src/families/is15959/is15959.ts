import { ByteWriter } from '@meterhead/dlms';
import type { VirtualMeter } from '../../meter/meter.js';
import type { SimulatedObject } from '../../objects/object.js';
import type { Family } from '../family.js';
import { associations, clients } from './associations.js';
import { billing, loadSurvey, scalerProfile, snapshot } from './buffers.js';
import { History } from './history.js';
import { logs } from './logs.js';
import { namePlate } from './name-plate.js';
import { Parameters } from './parameters.js';
import { DEFAULT_ADDRESS, programmable } from './programming.js';
import { modelOf, type Category } from './variant.js';

const MANUFACTURER = 'SIM';
const CATEGORIES = ['A', 'B', 'C', 'C3'] as const;
/** Keeps the system titles apart from those of other families. */
const FIRST_TITLE_BYTE = 0x91;

function objectsOf(meter: VirtualMeter, category: Category): SimulatedObject[] {
  const model = modelOf(category, meter.setup.options);
  const history = new History(meter, model);
  const parameters = new Parameters(meter, model, history);
  const parts = { meter, model, history, parameters };
  const capturedWithEvents = parameters.columns('event');
  return [
    ...associations(meter),
    ...namePlate(parts),
    ...programmable(parts),
    ...parameters.objects(),
    ...snapshot(parts),
    ...loadSurvey(parts, 'block'),
    ...(category === 'A' ? [] : loadSurvey(parts, 'daily')),
    ...billing(parts),
    ...logs(meter, model, capturedWithEvents),
    scalerProfile(meter, 7, capturedWithEvents),
  ];
}

/** India's meters of IS 15959 (Part 1), one family for each category. */
export const is15959: readonly Family[] = CATEGORIES.map((category, index) => ({
  profile: `is15959-${category.toLowerCase()}`,
  timeZone: 'Asia/Kolkata',
  deviationSign: 'standard',
  premises: category === 'C3' ? 'household' : 'industrial',
  framing: 'hdlc',
  firstPhysicalAddress: DEFAULT_ADDRESS,
  handHeld: true,
  breakable: {
    scalers: 'Its scaler profiles leave out active energy.',
    'name-plate': 'Its name plate has no year of manufacture.',
    'running-bill': 'Its billing profile leaves out the running period.',
    'event-codes': 'It logs codes that are not in the tables.',
  },

  identity: (number) => ({
    id: MANUFACTURER + category + String(number).padStart(8, '0'),
    systemTitle: new ByteWriter()
      .bytes(new TextEncoder().encode(MANUFACTURER))
      .u8(FIRST_TITLE_BYTE + index)
      .u32(number)
      .finish(),
  }),

  clients(options) {
    // A variant that does not exist is refused before any meter listens.
    modelOf(category, options);
    return clients(options);
  },

  inventoryColumns: ({ id, setup }) => ({
    serial_number: id,
    ...(setup.options.policy && { policy: setup.options.policy }),
  }),

  build: (meter) => ({ 1: objectsOf(meter, category) }),
}));
