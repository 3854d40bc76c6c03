import { createPublicKey, randomBytes, webcrypto, type KeyObject } from 'node:crypto';
import { DAY_MS } from '@meterhead/cosem';
import { curveOf, InputError, type Curve } from '@meterhead/dlms';
import type * as X509 from '@peculiar/x509';

export type Certificate = X509.X509Certificate;

/** It takes long to load, and most head-ends never need it. */
export const x509 = (): Promise<typeof X509> => import('@peculiar/x509');

const HASHES: Readonly<Record<Curve, string>> = { 'P-256': 'SHA-256', 'P-384': 'SHA-384' };
const SERIAL_BYTES = 16;
/** A meter whose clock is behind must accept a new certificate too. */
const BACKDATING_MS = DAY_MS;

export interface Issuer {
  readonly key: KeyObject;
  /** None for a root that signs itself. */
  readonly certificate?: Certificate;
}

export interface Subject {
  readonly name: string;
  readonly publicKey: KeyObject;
  readonly days: number;
  /** Only for a CA: how many more CAs may follow it. */
  readonly pathLength?: number;
}

export function curveOfKey(key: KeyObject): Curve {
  const name = key.asymmetricKeyDetails?.namedCurve;
  if (name === 'prime256v1') return 'P-256';
  if (name === 'secp384r1') return 'P-384';
  throw new InputError('invalid-certificate', 'DLMS takes only ECDSA keys on P-256 or P-384.');
}

export const spkiOf = (key: KeyObject): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(
    (key.type === 'public' ? key : createPublicKey(key)).export({ type: 'spki', format: 'der' }),
  );

export const publicKeyIn = ({ publicKey }: { publicKey: X509.PublicKey }): KeyObject =>
  createPublicKey({ key: Buffer.from(publicKey.rawData), type: 'spki', format: 'der' });

/** From x followed by y, as DLMS carries it. */
export function keyOfPoint(point: Uint8Array): KeyObject {
  const size = point.length / 2;
  const [x, y] = [0, size].map((start) =>
    Buffer.from(point.subarray(start, start + size)).toString('base64url'),
  );
  return createPublicKey({ key: { kty: 'EC', crv: curveOf(size), x, y }, format: 'jwk' });
}

export function pointOfKey(key: KeyObject): Uint8Array {
  const { x = '', y = '' } = key.export({ format: 'jwk' });
  return Buffer.concat([x, y].map((part) => Buffer.from(part, 'base64url')));
}

export async function signingWith(
  key: KeyObject,
): Promise<{ signingKey: webcrypto.CryptoKey; signingAlgorithm: { name: string; hash: string } }> {
  const namedCurve = curveOfKey(key);
  const der = Uint8Array.from(key.export({ type: 'pkcs8', format: 'der' }));
  return {
    signingKey: await webcrypto.subtle.importKey(
      'pkcs8',
      der,
      { name: 'ECDSA', namedCurve },
      false,
      ['sign'],
    ),
    signingAlgorithm: { name: 'ECDSA', hash: HASHES[namedCurve] },
  };
}

/** The issuer's own identifier, which an outside CA may have derived in any way. */
export async function authorityKeyOf(issuer: Certificate): Promise<X509.Extension> {
  const { AuthorityKeyIdentifierExtension, SubjectKeyIdentifierExtension } = await x509();
  const keyId = issuer.getExtension(SubjectKeyIdentifierExtension)?.keyId;
  return keyId
    ? new AuthorityKeyIdentifierExtension(keyId)
    : AuthorityKeyIdentifierExtension.create(issuer.publicKey);
}

/** With only the fields of KSMW's Appendix 2, since a meter may refuse optional ones. */
export async function issue(
  { key, certificate: issuer }: Issuer,
  { name, publicKey, days, pathLength }: Subject,
): Promise<Certificate> {
  const library = await x509();
  const { digitalSignature, keyCertSign, cRLSign } = library.KeyUsageFlags;
  const subjectKey = new library.PublicKey(spkiOf(publicKey));
  const subject = new library.Name([{ CN: [{ utf8String: name }] }]);
  const extensions: X509.Extension[] =
    pathLength === undefined
      ? [new library.KeyUsagesExtension(digitalSignature, true)]
      : [
          new library.BasicConstraintsExtension(true, pathLength, true),
          new library.KeyUsagesExtension(keyCertSign | cRLSign, true),
          await library.SubjectKeyIdentifierExtension.create(subjectKey),
        ];
  return library.X509CertificateGenerator.create({
    // The first byte keeps it positive, and of one length.
    serialNumber: `01${randomBytes(SERIAL_BYTES - 1).toString('hex')}`,
    subject,
    issuer: issuer?.subjectName ?? subject,
    notBefore: new Date(Date.now() - BACKDATING_MS),
    notAfter: new Date(
      Math.min(Date.now() + days * DAY_MS, issuer?.notAfter.getTime() ?? Infinity),
    ),
    publicKey: subjectKey,
    extensions: issuer ? [...extensions, await authorityKeyOf(issuer)] : extensions,
    ...(await signingWith(key)),
  });
}

/** A PKCS #10 request, as PEM. */
export async function requestFor(name: string, key: KeyObject): Promise<string> {
  const library = await x509();
  const { signingKey, signingAlgorithm } = await signingWith(key);
  const request = await library.Pkcs10CertificateRequestGenerator.create({
    name: new library.Name([{ CN: [{ utf8String: name }] }]),
    keys: {
      privateKey: signingKey,
      publicKey: await webcrypto.subtle.importKey('spki', spkiOf(key), signingKey.algorithm, true, [
        'verify',
      ]),
    },
    signingAlgorithm,
  });
  return request.toString('pem');
}

export async function parseDer(der: Uint8Array): Promise<Certificate> {
  return new (await x509()).X509Certificate(Uint8Array.from(der));
}

/** What a PEM text holds under one label, whatever surrounds it. Throws if there is none. */
export function parsePem<T>(
  text: string,
  label: string,
  parse: (der: Uint8Array<ArrayBuffer>) => T,
): [T, ...T[]] {
  const blocks = text.matchAll(new RegExp(`-----BEGIN ${label}-----([^-]+)-----END`, 'g'));
  try {
    const [first, ...others] = [...blocks].map(([, body = '']) =>
      parse(Uint8Array.from(Buffer.from(body, 'base64'))),
    );
    if (first) return [first, ...others];
  } catch (cause) {
    throw new InputError('invalid-certificate', `A ${label} in the text is damaged.`, { cause });
  }
  throw new InputError('invalid-certificate', `The text has no "BEGIN ${label}". It must be PEM.`);
}

export async function parseCertificates(text: string): Promise<[Certificate, ...Certificate[]]> {
  const { X509Certificate } = await x509();
  return parsePem(text, 'CERTIFICATE', (der) => new X509Certificate(der));
}
