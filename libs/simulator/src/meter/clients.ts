import type {
  AssociationSettings,
  Authentication,
  Obis,
  SecurityPolicy,
  SecuritySuite,
} from '@meterhead/dlms';
import type { Request } from './faults.js';

/** Whether a client may make a request. */
export type Rights = (request: Request) => boolean;

/** One association that a meter offers. */
export interface ClientSpec {
  readonly name: string;
  readonly sap: number;
  readonly authentication: Authentication;
  readonly suite?: SecuritySuite;
  readonly policy?: SecurityPolicy;
  readonly rights: Rights;
  /** Its credentials are its own, and the inventory lists them as `<name>_ek` and so on. */
  readonly ownCredentials?: boolean;
  /** Anything else that the protocol's server takes, such as `maxPduSize`. */
  readonly settings?: Partial<AssociationSettings>;
}

export const fullAccess: Rights = () => true;

export const readOnly: Rights = ({ service }) => service === 'get';

export function readOnlyOf(objects: readonly Obis[]): Rights {
  return (request) => readOnly(request) && objects.includes(request.obis);
}
