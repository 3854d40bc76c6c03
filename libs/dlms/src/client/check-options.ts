import { AUTHENTICATIONS } from '../acse/association.js';
import { MAX_GBT_WINDOW } from '../apdu/general-block-transfer.js';
import { MAX_PDU_SIZE, MIN_PDU_SIZE } from '../apdu/initiate.js';
import { InputError } from '../errors.js';
import { usesTitles } from '../security/hls.js';
import { keySizeOf, required, SECURITY_POLICIES, SYSTEM_TITLE_SIZE } from '../security/suite.js';
import type { AssociationOptions, ClientSecurity } from './options.js';

const MAX_REFERENCES = 1024;

const invalid = (problem: string): InputError => new InputError('invalid-option', problem);

/** Fails before anything is sent: a half-done authentication counts against us in some meters. */
export function checkOptions(options: AssociationOptions): void {
  const { authentication = 'none', security } = options;
  checkChoice('authentication', authentication, AUTHENTICATIONS);
  checkRange('maxPduSize', options.maxPduSize, MIN_PDU_SIZE, MAX_PDU_SIZE);
  checkRange('maxReferences', options.maxReferences, 1, MAX_REFERENCES);
  checkRange('gbtWindow', options.gbtWindow, 1, MAX_GBT_WINDOW);
  const ciphered = security !== undefined && security.policy !== 'none';
  if (ciphered || usesTitles(authentication)) {
    required('client system title', options.clientTitle, SYSTEM_TITLE_SIZE);
  }
  if (options.serverTitle) required("meter's system title", options.serverTitle, SYSTEM_TITLE_SIZE);
  if (security) checkSecurity(security, options);
  if (authentication === 'hls-ecdsa' || security?.signing) {
    required("meter's public signing key", options.serverPublicKey);
    if (!options.signer) throw new InputError('missing-credential', 'A signing key is needed.');
  }
  if (authentication === 'hls-gmac') {
    required('encryption key', security?.ek, keySizeOf(security?.suite ?? 0));
    required('authentication key', security?.ak);
  } else if (authentication !== 'none' && authentication !== 'hls-ecdsa') {
    required('password or secret', options.secret);
  }
}

function checkSecurity(security: ClientSecurity, options: AssociationOptions): void {
  const { suite, policy } = security;
  checkRange('suite', suite, 0, 2);
  checkChoice('policy', policy, SECURITY_POLICIES);
  if (policy !== 'none') required('encryption key', security.ek, keySizeOf(suite));
  if (policy.startsWith('authenticated')) required('authentication key', security.ak);
  if (security.ciphering === 'wrapped-key') required('master key', security.kek, keySizeOf(suite));
  if (security.dedicatedKey && (!policy.endsWith('encrypted') || options.preEstablished)) {
    throw invalid('A dedicated key travels in the association request, which must be encrypted.');
  }
}

function checkChoice(name: string, value: string, choices: readonly string[]): void {
  if (!choices.includes(value)) throw invalid(`${name} is one of ${choices.join(', ')}.`);
}

function checkRange(name: string, value: number | undefined, min: number, max: number): void {
  if (value === undefined || (Number.isInteger(value) && value >= min && value <= max)) return;
  throw invalid(`${name} is a whole number from ${min} to ${max}.`);
}
