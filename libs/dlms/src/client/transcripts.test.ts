import {
  describeWithReferenceData,
  referenceJson,
  referenceSet,
} from '../../../../e2e/support/reference-data.js';
import {
  associate,
  apduTypeOf,
  buildPush,
  data,
  decodeApdu,
  fromHex,
  keyTransferParameter,
  localSigner,
  nobleCrypto,
  offerKeyAgreement,
  payloadOf,
  ServerSession,
  toHex,
  unprotect,
} from '../index.js';
import { gmacHeader } from '../security/hls.js';
import { openContent } from '../security/gcm.js';
import { receivedKey } from '../security/received-key.js';
import {
  apdusOf,
  asExpected,
  associationsOf,
  bytesOf,
  counterOf,
  recordedLink,
  recordedSigner,
  settingsOf,
  withRandom,
} from '../testing/transcripts.js';

/** The peer's client deviates in these, or there is no client. Each has its own test below. */
const SPECIAL = [
  'hls5-gmac-default-counter',
  'general-ciphering-static',
  'general-signing',
  'push-ciphered',
];

const load = (name) => referenceJson(`transcripts/${name}.json`);
const requestsOf = (steps) => steps.filter(({ sent }) => sent);
const hlsValue = (step) => payloadOf(decodeApdu(step.plain))[0].value;
const isHlsStep = ({ plain }) => decodeApdu(plain).method?.classId === 15;

/** The counters that the peer's client used, which skips one now and then. */
function recordedCounters(steps) {
  const counters = requestsOf(steps).flatMap((step) => [
    isHlsStep(step) ? gmacHeader(hlsValue(step))?.counter : undefined,
    counterOf(step.wire),
  ]);
  const queue = counters.filter((counter) => counter !== undefined);
  return { next: () => queue.shift() };
}

function clientOptions(transcript, steps, index = 0) {
  const { settings } = transcript;
  const ours = settingsOf(transcript, index);
  const general = requestsOf(steps).some(({ wire }) => /^general-(glo|ded)/.test(apduTypeOf(wire)));
  return {
    ...ours,
    crypto: withRandom([bytesOf(settings.dedicatedKey), ours.ctos]),
    fixedInvokeId: true,
    security: ours.security && {
      ...ours.security,
      counter: recordedCounters(steps),
      dedicatedKey: 'dedicatedKey' in settings,
      ciphering: general ? 'general' : 'service',
    },
    signer:
      settings.mechanism === 7 && recordedSigner(settings.clientSigningKey, hlsValue(steps[2])),
    serverPublicKey: bytesOf(settings.serverSigningKey?.public),
  };
}

/** Makes the calls that the recorded client made, and gives every value that came back. */
async function replayCalls(association, steps, { expect: expected }) {
  const values = [];
  const keep = (results) => values.push(...results.map((result) => result.data));
  for (const step of requestsOf(steps).filter((step) => !isHlsStep(step))) {
    const request = decodeApdu(step.plain);
    if (request.type === 'get-request') {
      if (request.form === 'normal') values.push(await association.get(request.attribute));
      if (request.form === 'with-list') keep(await association.getMany(request.attributes));
    } else if (request.type === 'set-request') {
      await association.set(request.attribute, request.value);
    } else if (request.type === 'action-request') {
      values.push(await association.action(request.method, request.parameter));
      if (expected.agreedEk) association.switchKeys({ ek: fromHex(expected.agreedEk) });
    } else if (request.type === 'access-request') {
      keep(await association.access(request.requests));
    } else if (request.type === 'read-request') {
      keep(await association.read(request.variables));
    }
  }
  await association.release();
  return values;
}

function expectedValues({ expect: expected }) {
  return Object.entries(expected).flatMap(([name, value]) => {
    if (name === 'access') return value.map((item) => item.value);
    if (name === 'list') return value;
    return name === 'agreedEk' || name.startsWith('set ') ? [] : [value];
  });
}

function serverFor(transcript, steps, index, values) {
  const ours = settingsOf(transcript, index);
  const { clientSigningKey, serverSigningKey, mechanism } = transcript.settings;
  const security = ours.security && { ...ours.security, counters: { next: 0 } };
  const settings = { ...ours, security, clientPublicKey: bytesOf(clientSigningKey?.public) };
  const device = {
    systemTitle: ours.serverTitle,
    signer: mechanism === 7 && recordedSigner(serverSigningKey, hlsValue(steps[3])),
    association: () => settings,
    get: () => values.shift(),
    read: () => values.shift(),
    set: () => undefined,
    action() {
      if (transcript.expect.agreedEk) security.ek = fromHex(transcript.expect.agreedEk);
      return values.shift();
    },
  };
  return { security, session: new ServerSession(device, 1, withRandom([ours.stoc])) };
}

/** What our server must send in place of a recorded reply, or undefined if it is to be the same. */
function checkDeviation(ours, recorded, keys) {
  const apdu = decodeApdu(ours);
  if (apdu.type === 'rlre') return (expect(ours[1]).toBe(ours.length - 2), true);
  if (apdu.type === 'general-block-transfer') {
    const { number, acknowledged, last, bytes } = decodeApdu(recorded.wire);
    return (expect(apdu).toMatchObject({ number, acknowledged, last, bytes }), true);
  }
  if (!recorded.answersGmac) return false;
  const reply = unprotect(ours, keys);
  expect(gmacHeader(payloadOf(reply.apdu)[0].value).counter).not.toBe(reply.counter);
  return true;
}

describeWithReferenceData('transcripts', () => {
  const regular = referenceSet('transcripts').filter(({ name }) => !SPECIAL.includes(name));

  describe.each(regular.map((transcript) => [transcript.name, transcript]))(
    '%s',
    (_, transcript) => {
      async function replayClient(steps, index) {
        const link = recordedLink(steps);
        const association = await associate(link, clientOptions(transcript, steps, index));
        return { values: await replayCalls(association, steps, transcript), sent: link.sent };
      }

      test('our client sends the same bytes and reads the expected values', async () => {
        const read = [];
        for (const [index, steps] of associationsOf(transcript).entries()) {
          const { values, sent } = await replayClient(steps, index);
          expect(sent.map(toHex)).toEqual(requestsOf(steps).map(({ wire }) => toHex(wire)));
          read.push(...values.filter(Boolean).map(asExpected));
        }
        expect(read).toEqual(expectedValues(transcript));
      });

      test('our server sends the same bytes, less the deviations', async () => {
        for (const [index, steps] of associationsOf(transcript).entries()) {
          const { values } = await replayClient(steps, index);
          const { session, security } = serverFor(transcript, steps, index, values);
          const keys = {
            ...security,
            crypto: nobleCrypto,
            senderTitle: settingsOf(transcript).serverTitle,
          };
          const replies = [];
          for (const [at, step] of steps.entries()) {
            if (step.sent) {
              expect(replies).toEqual([]);
              if (security) security.counters.next = counterOf(steps[at + 1].wire);
              replies.push(...(await session.handle(step.wire)));
              continue;
            }
            const reply = replies.shift();
            const answersGmac = transcript.settings.mechanism === 5 && isHlsStep(steps[at - 1]);
            if (checkDeviation(reply, { ...step, answersGmac }, keys)) continue;
            expect(toHex(reply)).toBe(toHex(step.wire));
          }
        }
      });
    },
  );

  const countingFrom = (next) => ({ next: () => next++ });

  async function replayOwnWay(name, security = {}, random = []) {
    const transcript = load(name);
    const [steps] = associationsOf(transcript);
    const { settings } = transcript;
    const options = clientOptions(transcript, steps);
    const link = recordedLink(steps);
    const association = await associate(link, {
      ...options,
      crypto: withRandom([bytesOf(settings.dedicatedKey), options.ctos, ...random]),
      signer:
        settings.clientSigningKey &&
        localSigner(nobleCrypto, fromHex(settings.clientSigningKey.private)),
      security: { ...options.security, counter: countingFrom(256), ...security },
    });
    const values = await replayCalls(association, steps, transcript);
    expect(values.map(asExpected)).toEqual(expectedValues(transcript));
    return {
      sent: link.sent,
      steps,
      transcript,
      keys: { ...options.security, crypto: nobleCrypto },
    };
  }

  test('hls5-gmac-default-counter: we never share a nonce with the GMAC, but serve a client that does', async () => {
    const { sent, steps, transcript, keys } = await replayOwnWay('hls5-gmac-default-counter');
    const pass3 = unprotect(sent[1], { ...keys, senderTitle: settingsOf(transcript).clientTitle });
    expect([gmacHeader(pass3.apdu.parameter.value).counter, pass3.counter]).toEqual([257, 258]);

    const { session } = serverFor(transcript, steps, 0, [data.null, data.null]);
    const types = [];
    for (const { wire } of requestsOf(steps))
      types.push(apduTypeOf((await session.handle(wire))[0]));
    expect(types).toEqual([
      'aare',
      'glo-action-response',
      'glo-get-response',
      'glo-get-response',
      'rlre',
    ]);
  });

  describe('general-signing', () => {
    const transactionIds = () => {
      const { transactionId } = decodeApdu(apdusOf(load('general-signing'))[4].wire);
      return [transactionId, transactionId];
    };

    test('a signature that leaves out the content length is refused: it would fit two messages', async () => {
      await expect(
        replayOwnWay('general-signing', { signing: true }, transactionIds()),
      ).rejects.toMatchObject({ code: 'invalid-signature' });
    });

    test('a meter known to sign so is read, and we still sign the length and cipher last', async () => {
      const quirk = { signing: true, signatureOmitsLength: true };
      const {
        sent,
        keys,
        transcript: { settings },
      } = await replayOwnWay('general-signing', quirk, transactionIds());
      const request = unprotect(sent[2], {
        crypto: nobleCrypto,
        ak: keys.ak,
        dedicatedKey: fromHex(settings.dedicatedKey),
        senderPublicKey: fromHex(settings.clientSigningKey.public),
      });
      expect([apduTypeOf(sent[2]), request.protection.signed]).toEqual([
        'general-ded-ciphering',
        true,
      ]);
    });
  });

  test('general-ciphering-static: the keys derive, but a tag that leaves the header open to change is refused', () => {
    const transcript = load('general-ciphering-static');
    const { settings } = transcript;
    const ak = fromHex(settings.ak);
    const steps = transcript.steps.filter(({ derivedKey }) => derivedKey);
    expect(steps).toHaveLength(4);
    for (const step of steps) {
      const [{ wire, sent }] = apdusOf({ steps: [step] });
      const pairs = [settings.clientAgreementKey, settings.serverAgreementKey];
      const [sender, receiver] = sent ? pairs : pairs.reverse();
      const keys = {
        crypto: nobleCrypto,
        ak,
        agreementKey: fromHex(receiver.private),
        senderAgreementKey: fromHex(sender.public),
      };
      const apdu = decodeApdu(wire);
      const { key } = receivedKey(apdu, keys);
      expect(key).toEqual(fromHex(step.derivedKey));
      expect(openContent({ ...keys, key, title: apdu.originatorTitle }, apdu.ciphered)).toEqual(
        fromHex(step.plain),
      );
      expect(() => unprotect(wire, keys)).toThrow(/tag is wrong/);
    }
  });

  test('push-ciphered: we read it, and build the same bytes', () => {
    const transcript = load('push-ciphered');
    const [{ wire }] = apdusOf(transcript);
    const { security, serverTitle: title } = settingsOf(transcript);
    const keys = { ...security, crypto: nobleCrypto };
    const { apdu, counter } = unprotect(wire, keys);
    expect(asExpected(apdu.body)).toEqual(transcript.expect.body);
    expect(buildPush({ ...apdu, protection: { ...keys, title, counter } }).map(toHex)).toEqual([
      toHex(wire),
    ]);
  });

  test('key-transfer: we wrap the keys to the same bytes', () => {
    const transcript = load('key-transfer');
    const { ek, ak } = settingsOf(transcript, 1).security;
    expect(keyTransferParameter(nobleCrypto, fromHex(transcript.settings.kek), { ek, ak })).toEqual(
      decodeApdu(apdusOf(transcript)[4].plain).parameter,
    );
  });

  test('key-agreement: we make the same offer and derive the same key', async () => {
    const transcript = load('key-agreement');
    const {
      clientEphemeralKey: ephemeral,
      clientSigningKey,
      serverSigningKey,
    } = transcript.settings;
    const [request, reply] = apdusOf(transcript)
      .slice(4, 6)
      .map(({ plain }) => payloadOf(decodeApdu(plain))[0]);
    const pair = { privateKey: fromHex(ephemeral.private), publicKey: fromHex(ephemeral.public) };
    const offer = await offerKeyAgreement(
      {
        ...settingsOf(transcript),
        crypto: { ...nobleCrypto, generateKeyPair: () => pair },
        signer: recordedSigner(clientSigningKey, request.value[0].value[1].value.subarray(64)),
        peerPublicKey: fromHex(serverSigningKey.public),
      },
      ['ek'],
    );
    expect(offer.parameter).toEqual(request);
    expect(offer.complete(reply).ek).toEqual(fromHex(transcript.expect.agreedEk));
  });
});
