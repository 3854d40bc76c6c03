import type { Authentication } from '../acse/association.js';
import type { MethodRef } from '../client/association.js';
import type { InvocationCounter } from '../client/options.js';
import { concatBytes, equalBytes } from '../bytes/arrays.js';
import { ByteReader } from '../bytes/reader.js';
import { ByteWriter } from '../bytes/writer.js';
import { InputError } from '../errors.js';
import { TAG_SIZE, type CryptoProvider, type Signer } from './crypto-provider.js';
import { sealContent } from './gcm.js';
import { SecurityError } from './security-error.js';
import { required, SECURITY_CONTROL, securityControlOf, type SecuritySuite } from './suite.js';

export type HlsMechanism = Exclude<Authentication, 'none' | 'lls'>;

/** reply_to_HLS_authentication of the current association, by logical and by short name. */
export const HLS_METHOD: MethodRef = { classId: 15, obis: '0-0:40.0.0.255', method: 1 };
export const HLS_SHORT_NAME = 0xfa58;

const AES_BLOCK_SIZE = 16;
const GMAC_ANSWER_SIZE = 5 + TAG_SIZE;
const CHALLENGE_SIZES = { min: 8, max: 64 };

export interface HlsParty {
  readonly title: Uint8Array | undefined;
  /** The challenge that this party sent. */
  readonly challenge: Uint8Array;
}

/** One direction of the exchange: `prover` answers the challenge of `verifier`. */
export interface HlsProof {
  readonly crypto: CryptoProvider;
  readonly mechanism: HlsMechanism;
  readonly prover: HlsParty;
  readonly verifier: HlsParty;
  readonly secret?: Uint8Array;
  readonly keys?: { suite: SecuritySuite; ek?: Uint8Array; ak?: Uint8Array };
}

export const isHls = (name: Authentication): name is HlsMechanism => name.startsWith('hls-');

export const usesTitles = (name: Authentication): boolean =>
  name === 'hls-gmac' || name === 'hls-sha256' || name === 'hls-ecdsa';

export const newChallenge = (crypto: CryptoProvider, mechanism: HlsMechanism): Uint8Array =>
  crypto.randomBytes(mechanism === 'hls-ecdsa' ? 32 : 16);

/** Answering our own challenge would hand the other side the answer that it owes us. */
export function isFairChallenge(theirs: Uint8Array, ours: Uint8Array): boolean {
  const { min, max } = CHALLENGE_SIZES;
  if (theirs.length < min || theirs.length > max) return false;
  // Mechanism 2 pads with zeros, so challenges that differ only in those are the same to it.
  return !equalBytes(padded(theirs, max), padded(ours, max));
}

export async function answerChallenge(
  proof: HlsProof,
  own: { signer?: Signer; counter?: InvocationCounter },
): Promise<Uint8Array> {
  if (proof.mechanism === 'hls-gmac') {
    if (!own.counter) throw new InputError('missing-credential', 'HLS-GMAC needs a counter.');
    const control = securityControlOf(proof.keys?.suite ?? 0, 'authenticated');
    return gmacAnswer(proof, control, await own.counter.next());
  }
  if (proof.mechanism !== 'hls-ecdsa') return secretAnswer(proof);
  if (!own.signer) throw new InputError('missing-credential', 'HLS-ECDSA needs a signing key.');
  return own.signer.sign(transcriptOf(proof));
}

export function verifyAnswer(proof: HlsProof, answer: Uint8Array, publicKey?: Uint8Array): boolean {
  if (proof.mechanism === 'hls-ecdsa') {
    const key = required("other side's public signing key", publicKey);
    return proof.crypto.verify(key, transcriptOf(proof), answer);
  }
  if (proof.mechanism !== 'hls-gmac') return equalBytes(secretAnswer(proof), answer);
  const header = gmacHeader(answer);
  return !!header && equalBytes(gmacAnswer(proof, header.control, header.counter), answer);
}

export function gmacHeader(answer: Uint8Array): { control: number; counter: number } | undefined {
  if (answer.length !== GMAC_ANSWER_SIZE) return undefined;
  const reader = new ByteReader(answer);
  const control = reader.u8();
  const onlyAuthenticated = (control & ~SECURITY_CONTROL.suite) === SECURITY_CONTROL.authenticated;
  return onlyAuthenticated ? { control, counter: reader.u32() } : undefined;
}

function gmacAnswer(proof: HlsProof, control: number, counter: number): Uint8Array {
  const { crypto, keys, prover, verifier } = proof;
  const key = required('encryption key', keys?.ek);
  const context = { crypto, key, ak: keys?.ak, title: required('system title', prover.title) };
  const { payload } = sealContent(context, control, counter, verifier.challenge);
  return new ByteWriter().u8(control).u32(counter).bytes(payload.subarray(-TAG_SIZE)).finish();
}

function secretAnswer(proof: HlsProof): Uint8Array {
  const { crypto, mechanism } = proof;
  const { challenge } = proof.verifier;
  const secret = required('HLS secret', proof.secret);
  if (mechanism === 'hls-sha256') {
    return crypto.hash('sha256', concatBytes([secret, transcriptOf(proof)]));
  }
  if (mechanism !== 'hls-aes') {
    return crypto.hash(mechanism === 'hls-md5' ? 'md5' : 'sha1', concatBytes([challenge, secret]));
  }
  if (challenge.length > AES_BLOCK_SIZE || secret.length > AES_BLOCK_SIZE) {
    const problem = 'HLS mechanism 2 differs by manufacturer past 16 bytes of challenge or secret.';
    throw new SecurityError('unsupported-protection', problem);
  }
  return crypto.encryptBlocks(padded(secret, AES_BLOCK_SIZE), padded(challenge, AES_BLOCK_SIZE));
}

function transcriptOf({ prover, verifier }: HlsProof): Uint8Array {
  const titles = [prover, verifier].map(({ title }) => required('system titles', title));
  return concatBytes([...titles, verifier.challenge, prover.challenge]);
}

function padded(bytes: Uint8Array, size: number): Uint8Array {
  const block = new Uint8Array(size);
  block.set(bytes);
  return block;
}
