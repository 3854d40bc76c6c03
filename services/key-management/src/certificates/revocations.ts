import { DAY_MS } from '@meterhead/cosem';
import { InputError } from '@meterhead/dlms';
import { retryOnConflict, Store } from '@meterhead/platform';
import { Injectable } from '@nestjs/common';
import type { X509CrlEntryParams } from '@peculiar/x509';
import { Authorities } from './authorities.js';
import {
  amended,
  certificates,
  idOf,
  requireCertificate,
  serialOf,
  type AuthorityRole,
  type CertificateRecord,
} from './records.js';
import { authorityKeyOf, parsePem, signingWith, x509 } from './x509.js';

const LIST_LIFE_MS = 30 * DAY_MS;
const LIST_LABEL = 'X509 CRL';

@Injectable()
export class Revocations {
  constructor(
    private readonly store: Store,
    private readonly authorities: Authorities,
  ) {}

  revoke(id: string, time = Date.now()): Promise<CertificateRecord> {
    return retryOnConflict(async () => {
      const stored = await requireCertificate(this.store, id);
      const revoked = amended(stored, { revokedAt: stored.revokedAt ?? time });
      await this.store.commit([certificates.save(revoked, stored)]);
      return revoked;
    });
  }

  /** What a CA has issued and revoked, signed, as PEM. */
  async listOf(role: AuthorityRole): Promise<string> {
    const { X509CrlGenerator, PemConverter } = await x509();
    const { certificate, key } = await this.authorities.signer(role);
    const entries: X509CrlEntryParams[] = [];
    for await (const revoked of this.store.scan(certificates, {
      index: 'revoked',
      equal: [idOf(certificate)],
    })) {
      entries.push(
        ...revoked.map(({ serial, revokedAt }) => ({
          serialNumber: serial,
          revocationDate: new Date(revokedAt ?? 0),
        })),
      );
    }
    const list = await X509CrlGenerator.create({
      issuer: certificate.subjectName,
      nextUpdate: new Date(Date.now() + LIST_LIFE_MS),
      extensions: [await authorityKeyOf(certificate)],
      entries,
      ...(await signingWith(key)),
    });
    return PemConverter.encode(list.rawData, LIST_LABEL);
  }

  /** Marks the stored certificates that an outside CA's list names, and gives them. */
  async import(pem: string): Promise<CertificateRecord[]> {
    const { X509Crl } = await x509();
    const [list] = parsePem(pem, LIST_LABEL, (der) => new X509Crl(der));
    const named = (await this.authorities.known()).filter(
      ({ certificate }) => certificate.subject === list.issuer,
    );
    const signed = await Promise.all(
      named.map(({ certificate }) => list.verify({ publicKey: certificate })),
    );
    const issuer = named[signed.indexOf(true)];
    if (!issuer)
      throw new InputError('invalid-certificate', 'No known CA has signed this revocation list.');

    const revoked: CertificateRecord[] = [];
    for (const entry of list.entries) {
      const range = { index: 'bySerial', equal: [issuer.record.id, serialOf(entry)], limit: 1 };
      const [found] = (await this.store.page(certificates, range)).items;
      if (found) revoked.push(await this.revoke(found.id, entry.revocationDate.getTime()));
    }
    return revoked;
  }
}
