import type { CaptureObject, classes, CosemObject, ScalerUnit, TimeRules } from '@meterhead/cosem';
import type {
  Authentication,
  ClientSecurity,
  LinkAddress,
  Obis,
  ObjectRef,
  SecurityPolicy,
  SecuritySuite,
} from '@meterhead/dlms';
import type { Check } from '../check/check.js';
import type { ImageObjects } from '../firmware/image-objects.js';
import type { Operation, OperationContext } from '../operations/operation.js';
import type { NewcomerRule } from '../push/newcomer.js';
import type { FamilyDecoder } from '../push/family-decoder.js';
import type { PushRules } from '../push/rules.js';
import type { PushSignals } from '../push/signals.js';
import type { EventLogReader } from '../reading/event-log.js';
import type { SeriesReader } from '../reading/series.js';
import type { Meter } from '../session/meter.js';
import type { CounterReader } from '../session/meter-counter.js';
import type {
  AlarmRegister,
  BillingReset,
  CalendarProfile,
  SwitchSchedule,
} from './control-objects.js';

/** What an operation needs to be allowed to do. A profile names a client for each. */
export type Access = 'public' | 'read' | 'manage' | 'push';

/** How a client's password or HLS secret is replaced. It is no operation: jobs hold no secrets. */
export interface SecretChange {
  readonly kind: 'password' | 'hls-secret';
  /** The client that may write it. */
  readonly by: string;
  /** The length that it must have, if the mechanism demands one. */
  readonly bytes?: number;
  /** Given a meter associated as `by`. The new secret holds from the next association. */
  readonly write: (meter: Meter, secret: Uint8Array) => Promise<void>;
}

export interface ClientProfile {
  readonly sap: number;
  /** Its logical device, if that is not the profile's. A link that names one wins. */
  readonly server?: number;
  /** `by-keys` follows what the meter has: LLS with a password, HLS-GMAC with `ek` and `ak`. */
  readonly authentication: Authentication | 'by-keys';
  /** `by-keys` is encrypted with an `ek`, and authenticated too with an `ak`. None by default. */
  readonly policy?: SecurityPolicy | 'by-keys';
  readonly suite?: SecuritySuite;
  readonly ciphering?: ClientSecurity['ciphering'];
  readonly dedicatedKey?: boolean;
  readonly preEstablished?: boolean;
  /** It gives its system title, and gets the meter's, though it neither ciphers nor signs. */
  readonly exchangesTitles?: boolean;
  /** How the public client learns the last invocation counter that the meter took from this one. */
  readonly counter?: Obis | CounterReader;
  readonly changeSecret?: SecretChange;
  /** The security setup object that holds its keys. */
  readonly securitySetup?: Obis;
  /** For a client that only one of the meter's interfaces admits: that interface's framing. */
  readonly framing?: LinkAddress['framing'];
}

/** A register, or any object whose value is a number with a scaler. */
export interface RegisterProfile extends ObjectRef {
  /** 2 by default. */
  readonly attribute?: number;
}

export interface KnownColumn extends CaptureObject {
  readonly scalerUnit?: ScalerUnit;
}

/** A profile-generic object whose rows are readings. */
export interface SeriesProfile {
  readonly obis: Obis;
  /** `range` asks by time. `whole` suits short buffers, such as billing history. */
  readonly selection: 'range' | 'whole';
  /** The usual capture period. The meter's own wins. */
  readonly periodSeconds?: number;
  /** The usual capture list, for decoding a buffer without its meter. The meter's own wins. */
  readonly columns?: readonly KnownColumn[];
  /** The column that holds each row's status, and the quality flag of each of its bits. */
  readonly status?: {
    readonly obis: Obis;
    readonly bits: Readonly<Record<number, string>>;
    /** The bit that is set while summer time is in force. */
    readonly daylightSavingBit?: number;
  };
  /** Why the meter leaves rows out when their neighbours do not say. */
  readonly absentMeans?: string;
  /** In place of asking each captured object for its scaler. */
  readonly scalers?: ScalerReader;
  /** For a buffer that is not a plain table. */
  readonly read?: SeriesReader;
}

/** The scaler of each column, or undefined where it has none or the meter does not say. */
export type ScalerReader = (
  context: OperationContext,
  columns: readonly CaptureObject[],
) => Promise<(ScalerUnit | undefined)[]>;

export interface EventLogProfile {
  readonly obis: Obis;
  /** The column that holds the event code; by default the first of 0-x:96.11.x. */
  readonly codeObis?: Obis;
  /** The usual capture list, for a buffer that comes in a push or a capture. */
  readonly columns?: readonly KnownColumn[];
  /** Event names by code. */
  readonly names: Readonly<Record<number, string>>;
  readonly scalers?: ScalerReader;
  /** For a log that is not a plain table. */
  readonly read?: EventLogReader;
}

/** The objects that shared operations work on. A family leaves out those that it lacks. */
export interface KnownObjects {
  readonly clock: CosemObject<typeof classes.clock>;
  readonly deviceName?: ObjectRef;
  readonly serialNumber?: ObjectRef;
  readonly firmwareVersion?: ObjectRef;
  readonly disconnectControl?: CosemObject<typeof classes.disconnectControl>;
  readonly disconnectSchedule?: SwitchSchedule;
  /** `tariff` is the time-of-use calendar. Any other is taken to switch a load. */
  readonly calendars?: Readonly<Record<string, CalendarProfile>>;
  readonly image?: ImageObjects;
  readonly billingReset?: BillingReset;
  readonly alarms?: Readonly<Record<string, AlarmRegister>>;
}

export interface Quirks {
  /** Addresses get reused, so a session first compares the serial number with the inventory's. */
  readonly confirmSerialNumber?: boolean;
  /** How long the clock shows its old time after it was set. */
  readonly clockSettleMs?: number;
  readonly maxPduSize?: number;
  readonly maxReferencesPerRequest?: number;
  /** How to write the bounds of a range. The other forms are tried if the meter refuses it. */
  readonly rangeBounds?: 'with-deviation' | 'without-deviation';
  /** The meter's own invocation counter starts afresh with each association. */
  readonly counterRestarts?: boolean;
}

/** All that Meterhead knows about a family of meters. */
export interface Profile {
  readonly id: string;
  readonly name: string;
  /** How the family is addressed unless a meter's link says otherwise. */
  readonly address: Omit<LinkAddress, 'client'>;
  readonly clients: Readonly<Record<string, ClientProfile>>;
  /** In a family that admits nobody without credentials, `public` names a client that has them. */
  readonly access: Readonly<Record<Access, string>>;
  /** The clients to use where the link's framing does not admit those of `access`. */
  readonly localAccess?: Readonly<Partial<Record<Access, string>>>;
  readonly time: Omit<TimeRules, 'zone'>;
  /** For a family of one country: the zone of a meter that is read directly, unless one is given. */
  readonly timeZone?: string;
  readonly objects: KnownObjects;
  /** Named sets of registers. `read-registers` reads `default` unless told otherwise. */
  readonly registers: Readonly<Record<string, readonly RegisterProfile[]>>;
  /** The values, in their units, at which a register may go back to 0, lowest first. */
  readonly wrapsAt?: Readonly<Record<Obis, readonly string[]>>;
  /** `interval` is the main load profile and `billing` the closed bills. */
  readonly series: Readonly<Record<string, SeriesProfile>>;
  readonly eventLogs: Readonly<Record<string, EventLogProfile>>;
  /** Names for objects that the standard's tables do not describe. */
  readonly names: Readonly<Record<Obis, string>>;
  /** The family's push layouts and scalers, and its alarms if they are not those of IDIS. */
  readonly push?: {
    readonly rules?: PushRules;
    readonly signals?: PushSignals;
    /** The client of a consumer port. Consumers have its key, so it brings only present values. */
    readonly consumerClient?: string;
    /** Recognises a meter of the family that is not in the inventory. */
    readonly newcomer?: NewcomerRule;
  };
  /** Reads the family's buffers that are not plain tables, without their meter. */
  readonly decode?: FamilyDecoder;
  /** Whether values already include the CT and VT ratios, and those that are the other way. */
  readonly transformerRatios?: { readonly included: boolean; readonly except?: readonly Obis[] };
  /** Operations that cannot be done on this family, each with the reason. */
  readonly refuses?: Readonly<Record<string, string>>;
  readonly quirks: Quirks;
  /** What `check` tests. */
  readonly checks: readonly Check[];
  /** The family's own operations. One with the name of a shared operation replaces it. */
  readonly operations: readonly Operation[];
}
