import { webcrypto, X509Certificate } from 'node:crypto';
import { DAY_MS, type AttributeValue, type classes } from '@meterhead/cosem';
import {
  AccessError,
  asBytes,
  asItems,
  curveOf,
  data,
  equalBytes,
  fromHex,
  toHex,
  type Data,
  type KeyPair,
} from '@meterhead/dlms';
import { nodeCrypto } from '@meterhead/transport';
import type { ClientSpec } from '../meter/clients.js';
import type { HeldCertificate } from '../meter/credentials.js';
import type { VirtualMeter } from '../meter/meter.js';

type Listed = AttributeValue<typeof classes.securitySetup, 'certificates'>[number];

/** KSMW 3.5.2: a root and three sub-CAs, and two certificates for each client. */
const MAX_AUTHORITIES = 4;
const MAX_PER_CLIENT = 2;
const NEW_KEY_LIFE_MS = DAY_MS;

const text = (value: string): Uint8Array => new TextEncoder().encode(value);

function refuse(): never {
  throw new AccessError('other-reason');
}

/** The certificates of one security setup. Only the client's own are not the whole meter's. */
export class Certificates {
  constructor(
    private readonly meter: VirtualMeter,
    private readonly client: ClientSpec,
  ) {}

  list(): Listed[] {
    const { authorities, own } = this.meter.credentials.certificates;
    const as =
      (entity: Listed['entity']) =>
      (held: HeldCertificate): Listed => ({
        entity,
        type: 'digital-signature',
        serialNumber: held.serial,
        issuer: text(held.issuer),
        subject: text(held.subject),
        subjectAltName: new Uint8Array(),
      });
    return [
      ...authorities.map(as('certification-authority')),
      ...(own ? [own] : []).map(as('server')),
      ...this.ofClient.map(as('client')),
    ];
  }

  generateKeyPair(): void {
    const { credentials } = this.meter;
    const keys = nodeCrypto.generateKeyPair(
      curveOf(credentials.get('meter_signing_key', this.client).length),
    );
    credentials.certificates.newKeys = { ...keys, until: this.meter.now() + NEW_KEY_LIFE_MS };
  }

  async request(): Promise<Data> {
    const keys = await webKeysOf(this.newKeys ?? refuse());
    await import('reflect-metadata');
    const { Pkcs10CertificateRequestGenerator } = await import('@peculiar/x509');
    const request = await Pkcs10CertificateRequestGenerator.create({
      name: `CN=${toHex(this.meter.systemTitle)}`,
      keys,
      signingAlgorithm: { name: 'ECDSA', hash: this.client.suite === 2 ? 'SHA-384' : 'SHA-256' },
    });
    return data.octetString(new Uint8Array(request.rawData));
  }

  import(der: Uint8Array): void {
    const { credentials, systemTitle } = this.meter;
    const { certificates } = credentials;
    const certificate = this.validated(der);
    const held = heldOf(certificate);
    if (certificate.ca) {
      if (certificates.authorities.length >= MAX_AUTHORITIES) refuse();
      certificates.authorities.push(held);
    } else if (certificate.subject === `CN=${toHex(systemTitle)}`) {
      const { privateKey, publicKey } = this.newKeys ?? refuse();
      if (!equalBytes(publicKey, held.publicKey)) refuse();
      credentials.set('meter_signing_key', this.client, privateKey);
      Object.assign(certificates, { own: held, newKeys: undefined });
    } else {
      if (this.ofClient.length >= MAX_PER_CLIENT) refuse();
      certificates.clients.set(this.client.name, [...this.ofClient, held]);
    }
  }

  export(identification: Data): Data {
    const { authorities, own } = this.meter.credentials.certificates;
    const found = [...authorities, ...(own ? [own] : []), ...this.ofClient].find(
      named(identification),
    );
    return data.octetString(found?.der ?? refuse());
  }

  /** Like a real meter, it lets a client's last certificate go. Its own and the root stay. */
  remove(identification: Data): void {
    const { certificates } = this.meter.credentials;
    const found =
      [...certificates.authorities.slice(1), ...this.ofClient].find(named(identification)) ??
      refuse();
    certificates.authorities = certificates.authorities.filter((one) => one !== found);
    certificates.clients.set(
      this.client.name,
      this.ofClient.filter(({ serial }) => !equalBytes(serial, found.serial)),
    );
  }

  private get ofClient(): readonly HeldCertificate[] {
    return this.meter.credentials.certificatesOf(this.client);
  }

  private get newKeys(): KeyPair | undefined {
    const { newKeys } = this.meter.credentials.certificates;
    return newKeys && this.meter.now() <= newKeys.until ? newKeys : undefined;
  }

  /** The first root that it is given stands for the one that a manufacturer would have put in. */
  private validated(der: Uint8Array): X509Certificate {
    const { authorities } = this.meter.credentials.certificates;
    const certificate = parsed(der);
    const issuers =
      authorities.length === 0 && certificate.ca
        ? [certificate]
        : authorities.flatMap((one) => (one.der ? parsed(one.der) : []));
    const isSigned = issuers.some(
      (issuer) => certificate.checkIssued(issuer) && certificate.verify(issuer.publicKey),
    );
    const now = this.meter.now();
    const isCurrent =
      Date.parse(certificate.validFrom) <= now && now <= Date.parse(certificate.validTo);
    return isSigned && isCurrent ? certificate : refuse();
  }
}

function parsed(der: Uint8Array): X509Certificate {
  try {
    return new X509Certificate(der);
  } catch {
    return refuse();
  }
}

function heldOf({
  raw,
  serialNumber,
  issuer,
  subject,
  publicKey,
}: X509Certificate): HeldCertificate {
  const { x = '', y = '' } = publicKey.export({ format: 'jwk' });
  const point = Buffer.concat([x, y].map((part) => Buffer.from(part, 'base64url')));
  return { der: raw, serial: fromHex(serialNumber), issuer, subject, publicKey: point };
}

/** By serial number and issuer. */
function named(identification: Data): (held: HeldCertificate) => boolean {
  const [serial, issuer] = asItems(identification);
  return (held) =>
    equalBytes(held.serial, asBytes(serial)) && equalBytes(text(held.issuer), asBytes(issuer));
}

async function webKeysOf({ privateKey, publicKey }: KeyPair): Promise<webcrypto.CryptoKeyPair> {
  const size = privateKey.length;
  const [d, x, y] = [privateKey, publicKey.subarray(0, size), publicKey.subarray(size)].map(
    (part) => Buffer.from(part).toString('base64url'),
  );
  const algorithm = { name: 'ECDSA', namedCurve: curveOf(size) };
  const jwk = { kty: 'EC', crv: algorithm.namedCurve, x, y };
  return {
    privateKey: await webcrypto.subtle.importKey('jwk', { ...jwk, d }, algorithm, false, ['sign']),
    publicKey: await webcrypto.subtle.importKey('jwk', jwk, algorithm, true, ['verify']),
  };
}
