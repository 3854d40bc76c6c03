import { randomBytes } from 'node:crypto';
import type { MeterSettings } from '@meterhead/contracts';
import { parseTimeZone } from '@meterhead/cosem';
import { describeTrace, failureOf, fromHex, InputError, localSigner } from '@meterhead/dlms';
import {
  BlockCounter,
  Memory,
  MeterSession,
  parseSecret,
  parseSetting,
  profileOf,
  type Credentials,
  type Harvest,
  type Profile,
} from '@meterhead/profiles';
import { isDialled, nodeCrypto, openChannel, parseLink } from '@meterhead/transport';
import type { Output } from '../output.js';
import { profileNamed } from '../profile-files.js';
import { flagOf, SECRET_OPTIONS, SETTING_OPTIONS, type DirectOptions } from './options.js';

const TITLE_BYTES = 8;
const COUNTER_SPACE = 2 ** 32;

/** One meter as a command line describes it. Nothing is sent until `converse`. */
export interface DirectMeter {
  readonly profile: Profile;
  converse<T>(harvest: Harvest, talk: (session: MeterSession) => Promise<T>): Promise<T>;
}

export async function directMeter(
  linkText: string,
  options: DirectOptions,
  out: Output,
): Promise<DirectMeter> {
  const link = parseLink(linkText);
  if (!isDialled(link)) {
    throw new InputError('invalid-link', `A ${link.kind} link needs a head-end: use \`run\`.`);
  }
  const { id } = await profileNamed(options.profile);
  const profile = profileOf({ profile: id, settings: settingsFrom(options) });
  const credentials = credentialsFrom(options, profile);
  const timeZone = parseTimeZone(options.timeZone ?? 'UTC');
  const systemTitle = option(options, 'systemTitle', parseTitle);

  return {
    profile,
    async converse(harvest, talk) {
      const channel = await openChannel(link);
      const session = new MeterSession({
        channel,
        address: link.address,
        profile,
        timeZone,
        identity: { id: linkText, systemTitle },
        keyring: () => Promise.resolve(credentials),
        askCounterFirst: true,
        crypto: nodeCrypto,
        memory: new Memory(),
        harvest,
        now: Date.now,
        trace: options.trace && ((event) => out.note(describeTrace(event))),
      });
      try {
        return await talk(session);
      } finally {
        await session.release();
        await channel.close();
      }
    },
  };
}

function settingsFrom(options: DirectOptions): MeterSettings {
  const names = Object.keys(SETTING_OPTIONS) as (keyof typeof SETTING_OPTIONS)[];
  return names.reduce<MeterSettings>(
    (all, name) => ({ ...all, ...option(options, name, (text) => parseSetting(name, text)) }),
    {},
  );
}

function credentialsFrom(options: DirectOptions, profile: Profile): Credentials {
  const secret = (name: keyof typeof SECRET_OPTIONS): Uint8Array | undefined => {
    const purpose = { client: '*', kind: SECRET_OPTIONS[name] };
    return option(options, name, (text) => parseSecret(purpose, text, profile).value);
  };
  const [ek, signingKey] = [secret('ek'), secret('signingKey')];

  // A nonce is our title and a counter. Nothing here remembers counters, so the title is new.
  const clientTitle = option(options, 'clientTitle', parseTitle);
  if (ek && clientTitle && options.counter === undefined) {
    const advice = 'With --client-title, give a --counter above any used with that title and key.';
    throw new InputError('missing-counter', advice);
  }
  const first = options.counter ?? 1;
  const counter = new BlockCounter({ first, count: COUNTER_SPACE - first }, () =>
    Promise.reject(new InputError('counter-exhausted', 'No invocation counter is left.')),
  );
  return {
    clientTitle: clientTitle ?? Buffer.concat([Buffer.from('MHD'), randomBytes(TITLE_BYTES - 3)]),
    cipher: ek && { keyId: 'given', ek, ak: secret('ak'), counter },
    password: secret('password'),
    hlsSecret: secret('hlsSecret'),
    signer: signingKey && localSigner(nodeCrypto, signingKey),
    meterPublicKey: secret('publicKey'),
  };
}

function parseTitle(text: string): Uint8Array {
  const title = fromHex(text);
  if (title.length === TITLE_BYTES) return title;
  throw new InputError('invalid-system-title', `It has ${title.length} bytes, and must have 8.`);
}

/** Parses an option if it was given, and names it in any error. */
function option<T>(
  options: DirectOptions,
  name: Exclude<keyof DirectOptions, 'counter' | 'trace'>,
  parse: (text: string) => T,
): T | undefined {
  const text = options[name];
  try {
    return text === undefined ? undefined : parse(text);
  } catch (error) {
    const { code, message } = failureOf(error);
    throw new InputError(code, `${flagOf(name)}: ${message}`);
  }
}
