import { classes, cosemObject } from '@meterhead/cosem';
import type { Obis } from '@meterhead/dlms';
import type { SecretChange } from '../profile/profile.js';

/** A password that the client `by` changes by setting the secret of an association object. */
export function passwordIn(association: Obis, by: string): SecretChange {
  const object = cosemObject(classes.associationLn, association);
  return { kind: 'password', by, write: (meter, secret) => meter.set(object, 'secret', secret) };
}
