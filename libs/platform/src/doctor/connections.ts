import { once } from 'node:events';
import { connect } from 'node:net';
import { MeterheadError } from '@meterhead/dlms';
import { z } from 'zod';
import { Oidc } from '../auth/oidc.js';
import { oidcSettings } from '../auth/settings.js';
import { peerSettings } from '../calls/peers.js';
import { errorBody } from '../http/error-reply.js';
import { createLogger } from '../logger.js';
import { coreSettings } from '../settings/core.js';
import type { Settings } from '../settings/settings.js';
import type { Check } from './check.js';

const TIMEOUT_MS = 5000;
const patience = (): { signal: AbortSignal } => ({ signal: AbortSignal.timeout(TIMEOUT_MS) });

export function kafkaCheck(settings: Settings): Check {
  return {
    name: 'Kafka',
    advice: 'Check KAFKA_BROKERS, KAFKA_TLS* and KAFKA_SASL*, and what the brokers advertise.',
    async run() {
      const { createClient } = await import('../kafka/client.js');
      const admin = createClient(settings, createLogger('silent')).admin();
      try {
        await admin.connect();
        const { brokers } = await admin.describeCluster();
        // This goes to the addresses that the brokers advertise, which may not be those we dialled.
        await admin.listGroups();
        return `brokers: ${brokers.map(({ host, port }) => `${host}:${port}`).join(', ')}`;
      } finally {
        await admin.disconnect();
      }
    },
  };
}

export function mongodbCheck(settings: Settings): Check {
  return {
    name: 'MongoDB',
    advice: 'Check MONGODB_URI, that the replica set has a primary, and the rights of the user.',
    async run() {
      const mongodb = await import('../mongodb/connection.js');
      const connection = await mongodb.connect(settings.read(coreSettings).MONGODB_URI ?? '');
      try {
        const collections = await connection.listCollections();
        return `database ${connection.name}, with ${collections.length} collections`;
      } finally {
        await connection.destroy();
      }
    },
  };
}

export function peerChecks(settings: Settings): Check[] {
  return [...settings.read(peerSettings).METERHEAD_SERVICE_URLS].map(([name, url]) => ({
    name,
    advice: `Start ${name} and read its log, or correct METERHEAD_SERVICE_URLS.`,
    async run() {
      const response = await fetch(new URL('/health/ready', url), patience());
      const body: unknown = await response.json().catch(() => null);
      if (response.ok && body !== null) return `ready at ${new URL(url).host}`;
      const message = errorBody.safeParse(body).data?.error.message;
      throw new MeterheadError('not-ready', message ?? `It answers with ${response.status}.`);
    },
  }));
}

export function oidcChecks(settings: Settings): Check[] {
  if (settings.read(oidcSettings).METERHEAD_OIDC_ISSUER === undefined) return [];
  const check: Check = {
    name: 'OIDC',
    advice: 'Check METERHEAD_OIDC_ISSUER and METERHEAD_OIDC_JWKS_URL.',
    async run() {
      const url = String(await Oidc.from(settings)?.keysUrl());
      const body: unknown = await (await fetch(url, patience())).json().catch(() => null);
      const { data } = z.object({ keys: z.array(z.unknown()).min(1) }).safeParse(body);
      if (!data) throw new MeterheadError('no-keys', `${url} has no keys.`);
      return `keys at ${url}`;
    },
  };
  return [check];
}

export function collectorChecks(): Check[] {
  const endpoints = Object.entries(process.env).filter(
    ([name, value]) => value && /^OTEL_EXPORTER_OTLP_(\w+_)?ENDPOINT$/.test(name),
  );
  return endpoints.map(([name, endpoint = '']) => ({
    name,
    advice: 'Start the collector, or give its URL, such as http://collector:4318.',
    async run() {
      const { protocol, hostname, port, host } = new URL(endpoint);
      const number = Number(port || (protocol === 'https:' ? 443 : 80));
      const socket = connect(number, hostname.replace(/^\[|\]$/g, ''));
      await once(socket, 'connect', patience()).finally(() => socket.destroy());
      return `${host} takes connections`;
    },
  }));
}
