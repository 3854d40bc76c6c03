import { data, type Data } from '../axdr/data.js';
import { UnexpectedDataError } from '../axdr/expect.js';
import { concatBytes } from '../bytes/arrays.js';
import { curveOf, type CryptoProvider, type Signer } from './crypto-provider.js';
import { deriveKey } from './key-derivation.js';
import { GLOBAL_KEYS, keyEntry, readKeyEntries } from './key-transfer.js';
import type { GlobalKey, GlobalKeys } from './key-transfer.js';
import { SecurityError } from './security-error.js';

/** One side of the ephemeral unified model, C(2e, 0s). The curve is that of the signing keys. */
export interface KeyAgreementParty {
  readonly crypto: CryptoProvider;
  readonly signer: Signer;
  /** The other side's public signing key. */
  readonly peerPublicKey: Uint8Array;
  readonly clientTitle: Uint8Array;
  readonly serverTitle: Uint8Array;
}

export interface KeyAgreementOffer {
  /** The parameter of key_agreement. */
  readonly parameter: Data;
  /** Checks the signatures in what the method returned, and derives the keys. */
  complete(reply: Data | undefined): GlobalKeys;
}

/** The client's half. */
export async function offerKeyAgreement(
  party: KeyAgreementParty,
  names: readonly GlobalKey[],
): Promise<KeyAgreementOffer> {
  const shares = await Promise.all(names.map((name) => newKeyShare(party, name)));
  return {
    parameter: data.array(shares.map(({ name, share }) => keyEntry(name, share))),
    complete(reply) {
      const theirs = readKeyEntries(reply);
      const keys: GlobalKeys = {};
      for (const { name, privateKey } of shares) {
        const share = theirs.find((entry) => entry.name === name);
        if (!share) throw new UnexpectedDataError(`an ephemeral key for ${name}`, undefined);
        keys[name] = agreeOnKey(party, name, privateKey, share.bytes);
      }
      return keys;
    },
  };
}

/** The meter's half: what the method returns, and the keys to use once that has been sent. */
export async function answerKeyAgreement(
  party: KeyAgreementParty,
  parameter: Data | undefined,
): Promise<{ reply: Data; keys: GlobalKeys }> {
  const names = readKeyEntries(parameter).map(({ name }) => name);
  const offer = await offerKeyAgreement(party, [...new Set(names)]);
  return { reply: offer.parameter, keys: offer.complete(parameter) };
}

/** A fresh private key, and its signed public key for the other side. */
export async function newKeyShare(
  { crypto, signer, peerPublicKey }: Omit<KeyAgreementParty, 'clientTitle' | 'serverTitle'>,
  name: GlobalKey,
): Promise<{ name: GlobalKey; privateKey: Uint8Array; share: Uint8Array }> {
  const { privateKey, publicKey } = crypto.generateKeyPair(curveOf(peerPublicKey.length / 2));
  const signature = await signer.sign(signedShare(name, publicKey));
  return { name, privateKey, share: concatBytes([publicKey, signature]) };
}

/** Checks the other side's share, and derives the key. */
export function agreeOnKey(
  { crypto, peerPublicKey, clientTitle, serverTitle }: Omit<KeyAgreementParty, 'signer'>,
  name: GlobalKey,
  privateKey: Uint8Array,
  share: Uint8Array,
): Uint8Array {
  const publicKey = share.subarray(0, peerPublicKey.length);
  const signature = share.subarray(peerPublicKey.length);
  if (!crypto.verify(peerPublicKey, signedShare(name, publicKey), signature)) {
    const problem = `The ephemeral key for ${name} has a wrong signature. Check the signing keys.`;
    throw new SecurityError('invalid-signature', problem);
  }
  const parties = { partyU: clientTitle, partyV: serverTitle };
  const use = name === 'kek' ? 'wrap' : 'gcm';
  return deriveKey(crypto, { privateKey, publicKey, ...parties, use });
}

function signedShare(name: GlobalKey, publicKey: Uint8Array): Uint8Array {
  return concatBytes([Uint8Array.of(GLOBAL_KEYS.indexOf(name)), publicKey]);
}
