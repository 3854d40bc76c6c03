import { readFileSync } from 'node:fs';
import { failureOf } from '@meterhead/dlms';
import type { KafkaConfig, SASLOptions } from 'kafkajs';
import { z } from 'zod';
import { coreSettings } from '../settings/core.js';
import { defineSettings, SettingError, type Settings } from '../settings/settings.js';

const MAX_REPLICAS = 32;

export const kafkaSettings = defineSettings({
  KAFKA_TLS: z
    .stringbool()
    .default(false)
    .describe('Whether to use TLS. Any of the three files below implies it.'),
  KAFKA_TLS_CA_FILE: z
    .string()
    .optional()
    .describe("The PEM file of the brokers' CA, if the system does not trust it."),
  KAFKA_TLS_CERT_FILE: z.string().optional().describe('The PEM file of a client certificate.'),
  KAFKA_TLS_KEY_FILE: z.string().optional().describe("The PEM file of that certificate's key."),
  KAFKA_SASL_MECHANISM: z
    .enum(['plain', 'scram-sha-256', 'scram-sha-512'])
    .optional()
    .describe('plain, scram-sha-256 or scram-sha-512.'),
  KAFKA_SASL_USERNAME: z.string().optional().describe('The user for SASL.'),
  KAFKA_SASL_PASSWORD: z.string().optional().describe("That user's password."),
  KAFKA_REPLICATION_FACTOR: z.coerce
    .number()
    .int()
    .min(1)
    .max(MAX_REPLICAS)
    .optional()
    .describe("For the topics that Meterhead creates. The broker's default if not set."),
  METERHEAD_TOPIC_PREFIX: z
    .string()
    .regex(/^[\w.-]{0,64}$/, 'may hold up to 64 letters, digits, dots, dashes and underscores')
    .default('')
    .describe('Precedes the names of topics and groups, so that deployments can share a cluster.'),
});

export function connectionOf(settings: Settings): Pick<KafkaConfig, 'brokers' | 'ssl' | 'sasl'> {
  const brokers = settings.read(coreSettings).KAFKA_BROKERS?.split(/\s*,\s*/) ?? [];
  return { brokers, ssl: tlsOf(settings), sasl: saslOf(settings) };
}

function tlsOf(settings: Settings): KafkaConfig['ssl'] {
  const values = settings.read(kafkaSettings);
  const read = (name: `KAFKA_TLS_${'CA' | 'CERT' | 'KEY'}_FILE`): Buffer | undefined => {
    const file = values[name];
    try {
      return file === undefined ? undefined : readFileSync(file);
    } catch (error) {
      throw new SettingError(name, failureOf(error).message);
    }
  };
  const [ca, cert, key] = [
    read('KAFKA_TLS_CA_FILE'),
    read('KAFKA_TLS_CERT_FILE'),
    read('KAFKA_TLS_KEY_FILE'),
  ];
  if (cert && !key) throw new SettingError('KAFKA_TLS_KEY_FILE', 'must be set with a certificate.');
  if (key && !cert) throw new SettingError('KAFKA_TLS_CERT_FILE', 'must be set with a key.');
  return (ca ?? cert) ? { ca, cert, key } : values.KAFKA_TLS;
}

function saslOf(settings: Settings): KafkaConfig['sasl'] {
  const {
    KAFKA_SASL_MECHANISM: mechanism,
    KAFKA_SASL_USERNAME: username,
    KAFKA_SASL_PASSWORD: password,
  } = settings.read(kafkaSettings);
  if ((mechanism ?? username ?? password) === undefined) return undefined;
  const needed = 'must be set. SASL needs a mechanism, a user and a password.';
  if (mechanism === undefined) throw new SettingError('KAFKA_SASL_MECHANISM', needed);
  if (username === undefined) throw new SettingError('KAFKA_SASL_USERNAME', needed);
  if (password === undefined) throw new SettingError('KAFKA_SASL_PASSWORD', needed);
  return { mechanism, username, password } as SASLOptions;
}
