import { classes, cosemObject, type CosemObject } from '@meterhead/cosem';
import {
  AccessError,
  GLOBAL_KEYS,
  SecurityError,
  answerKeyAgreement,
  data,
  keySizeOf,
  localSigner,
  readKeyTransfer,
  type Data,
  type GlobalKeys,
  type Obis,
  type SecurityPolicy,
} from '@meterhead/dlms';
import { nodeCrypto } from '@meterhead/transport';
import type { ClientSpec } from '../meter/clients.js';
import { signs } from '../meter/credentials.js';
import type { VirtualMeter } from '../meter/meter.js';
import { Certificates } from './certificates.js';
import {
  command,
  fixed,
  implement,
  type Behaviour,
  type Caller,
  type Method,
  type SimulatedObject,
} from './object.js';
import { dataObject } from './registers.js';

/** Version 1's bits: 2 and 3 protect requests, 5 and 6 responses. */
const POLICY_BITS: Readonly<Record<SecurityPolicy, number>> = {
  none: 0,
  authenticated: 0x24,
  encrypted: 0x48,
  'authenticated-encrypted': 0x6c,
};

export interface SecuritySetupSpec {
  readonly obis: Obis;
  /** The client whose keys it manages. */
  readonly client: ClientSpec;
  readonly onKeyChange?: (keys: GlobalKeys) => void;
}

/** Class 64. New keys apply from the next request, all of them or none. */
export function securitySetup(meter: VirtualMeter, spec: SecuritySetupSpec): SimulatedObject {
  const { client } = spec;
  const { suite = 0, policy = 'none' } = client;

  function install(keys: GlobalKeys): void {
    if (Object.values(keys).some((key) => key.length !== keySizeOf(suite))) throw refused();
    for (const name of GLOBAL_KEYS) {
      const key = keys[name];
      if (key) meter.credentials.set(name, client, key);
    }
    spec.onKeyChange?.(keys);
  }

  function transfer(parameter: Data | undefined): undefined {
    install(readKeyTransfer(nodeCrypto, meter.credentials.get('kek', client), parameter));
  }

  async function agree(parameter: Data | undefined, caller: Caller): Promise<Data> {
    const { client: peer = client, title } = caller;
    const peerPublicKey = meter.credentials.certificatesOf(peer).at(-1)?.publicKey;
    if (!title || !peerPublicKey) throw refused();
    const party = {
      crypto: nodeCrypto,
      signer: localSigner(nodeCrypto, meter.credentials.get('meter_signing_key', peer)),
      peerPublicKey,
      clientTitle: title,
      serverTitle: meter.systemTitle,
    };
    const { reply, keys } = await answerKeyAgreement(party, parameter);
    install(keys);
    return reply;
  }

  const certificates = new Certificates(meter, client);
  const certificateMethods: Behaviour<CosemObject<typeof classes.securitySetup>>['methods'] = {
    generateKeyPair: command(() => certificates.generateKeyPair()),
    generateCertificateRequest: () => certificates.request(),
    importCertificate: command((der) => certificates.import(der)),
    exportCertificate: ({ identification }) => certificates.export(identification),
    removeCertificate: command(({ identification }) => certificates.remove(identification)),
  };
  const object = implement(cosemObject(classes.securitySetup, spec.obis), {
    attributes: {
      securityPolicy: fixed(POLICY_BITS[policy]),
      securitySuite: fixed(suite),
      clientSystemTitle: { get: ({ title }) => title ?? new Uint8Array() },
      serverSystemTitle: fixed(meter.systemTitle),
      certificates: { get: () => certificates.list() },
    },
    methods: signs(client) ? certificateMethods : {},
  });
  // By number, because the protocol library reads these two parameters itself.
  const { keyTransfer, keyAgreement } = classes.securitySetup.methods;
  const methods = {
    ...object.methods,
    [keyTransfer.index]: refusing(transfer),
    [keyAgreement.index]: refusing(agree),
  };
  return { ...object, methods };
}

/** Class 1: the last invocation counter accepted from a client. */
export function receiveCounter(
  meter: VirtualMeter,
  obis: Obis,
  client: ClientSpec,
): SimulatedObject {
  return dataObject(obis, {
    get: () => data.doubleLongUnsigned(meter.credentials.countersOf(client).received ?? 0),
  });
}

/** A key that does not unwrap, or a wrong signature, fails the method and not the association. */
function refusing(method: Method): Method {
  return async (parameter, caller) => {
    try {
      return await method(parameter, caller);
    } catch (error) {
      throw error instanceof SecurityError ? refused() : error;
    }
  };
}

function refused(): AccessError {
  return new AccessError('other-reason');
}
