import type { Apdu } from '../apdu/apdu.js';
import { data, type Data } from '../axdr/data.js';
import { answerChallenge, gmacHeader, HLS_METHOD, HLS_SHORT_NAME } from '../security/hls.js';
import { isHls, verifyAnswer } from '../security/hls.js';
import type { Terms } from './accept.js';
import { Refusal } from './refusal.js';
import type { ServerProtection } from './server-protection.js';

const DENIED = 'read-write-denied';

/** Pass 4 of high level security. Until it succeeds, no other request is served. */
export async function authenticate(
  request: Apdu,
  terms: Terms,
  protection: ServerProtection,
): Promise<{ reply: Apdu; passed: boolean }> {
  if (request.type === 'action-request' && request.form === 'normal') {
    const { invokeId, method, parameter } = request;
    if (method.classId === HLS_METHOD.classId && method.method === HLS_METHOD.method) {
      const proof = await exchangeProofs(parameter, terms, protection);
      const outcome = proof
        ? ({ result: 'success', returned: { ok: true, data: proof } } as const)
        : ({ result: DENIED } as const);
      const reply = { type: 'action-response', form: 'normal', invokeId, outcome } as const;
      return { reply, passed: proof !== undefined };
    }
  }
  const variable = request.type === 'read-request' ? request.variables[0] : undefined;
  if (variable?.kind !== 'parameterized' || variable.name !== HLS_SHORT_NAME) {
    throw new Refusal('operation-not-possible');
  }
  const proof = await exchangeProofs(variable.access.parameters, terms, protection);
  const result = proof
    ? ({ kind: 'data', data: proof } as const)
    : ({ kind: 'error', reason: DENIED } as const);
  return { reply: { type: 'read-response', results: [result] }, passed: proof !== undefined };
}

/** Our answer to the client's challenge, but only if its answer to ours is right. */
async function exchangeProofs(
  answer: Data | undefined,
  { title, challenges }: Terms,
  { crypto, device, settings, security }: ServerProtection,
): Promise<Data | undefined> {
  const { authentication: mechanism, secret, clientPublicKey, spareClientPublicKey } = settings;
  if (answer?.type !== 'octet-string' || !challenges || !isHls(mechanism)) return undefined;
  const client = { title, challenge: challenges.client };
  const server = { title: device.systemTitle, challenge: challenges.server };
  const shared = { crypto, mechanism, secret, keys: security };
  const theirs = { ...shared, prover: client, verifier: server };
  const keys = [clientPublicKey, ...(spareClientPublicKey ? [spareClientPublicKey] : [])];
  if (!keys.some((key) => verifyAnswer(theirs, answer.value, key))) return undefined;
  // The fresh challenge rules out a replay, so this counter is reported but need not have risen.
  const gmac = mechanism === 'hls-gmac' ? gmacHeader(answer.value) : undefined;
  if (gmac && security && title) {
    device.onNonce?.({ key: security.ek, title, counter: gmac.counter });
  }
  const counter = security && { next: () => security.counters.next++ };
  const ours = { ...shared, prover: server, verifier: client };
  return data.octetString(await answerChallenge(ours, { signer: device.signer, counter }));
}
