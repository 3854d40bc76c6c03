import { classes, cosemObject } from '@meterhead/cosem';
import {
  associationCheck,
  captureListCheck,
  clockCheck,
  objectsCheck,
  selectiveAccessCheck,
  type Check,
} from '../../check/index.js';

const LOAD_PROFILE = '1-0:99.1.0.255';

/** What the Blue Book asks of every meter, and what collecting from one needs. */
export const genericChecks: readonly Check[] = [
  associationCheck('Blue Book 4.1.8.4', 'public', { services: ['get'] }),
  associationCheck('Blue Book 4.1.8.3', 'management', { services: ['get'] }),
  objectsCheck(
    'Blue Book 4.1.8.4',
    'The current association and the logical device name are public',
    [
      cosemObject(classes.associationLn, '0-0:40.0.0.255'),
      cosemObject(classes.data, '0-0:42.0.0.255'),
    ],
    'public',
  ),
  clockCheck('Blue Book 4.5.1'),
  captureListCheck('Blue Book 4.3.6', 'The load profile is dated', { obis: LOAD_PROFILE }),
  selectiveAccessCheck('Blue Book 4.3.6', LOAD_PROFILE, 'range'),
  selectiveAccessCheck('Blue Book 4.3.6', LOAD_PROFILE, 'entry'),
];
