// Signed as the Standard Webhooks specification has it.
import { createHmac } from 'node:crypto';
import { request as plainRequest } from 'node:http';
import { request as secureRequest } from 'node:https';
import { isIP } from 'node:net';
import { SECOND_MS } from '@meterhead/cosem';
import { hostOf } from './allow-list.js';
import { DeliveryError } from './destination.js';

export interface Post {
  readonly id: string;
  readonly mediaType: string;
  readonly content: Uint8Array;
  readonly manifest?: string;
}

const ENCODED_SECRET = 'whsec_';

export function signatureOf(secret: string, { id, content }: Post, timestamp: number): string {
  const key = secret.startsWith(ENCODED_SECRET)
    ? Buffer.from(secret.slice(ENCODED_SECRET.length), 'base64')
    : secret;
  return `v1,${createHmac('sha256', key).update(`${id}.${timestamp}.`).update(content).digest('base64')}`;
}

/** Only a 2xx counts. A redirect is not followed, as it could lead past the allow-list. */
export function postWebhook(
  url: URL,
  { address, secret }: { address: string; secret: string },
  post: Post,
  signal: AbortSignal,
): Promise<void> {
  const timestamp = Math.floor(Date.now() / SECOND_MS);
  const headers = {
    host: url.host,
    'content-type': `${post.mediaType}; charset=utf-8`,
    'content-length': post.content.length,
    'webhook-id': post.id,
    'webhook-timestamp': timestamp,
    'webhook-signature': signatureOf(secret, post, timestamp),
    ...(post.manifest && { 'meterhead-manifest': Buffer.from(post.manifest).toString('base64') }),
  };
  const servername = isIP(hostOf(url)) ? undefined : url.hostname;
  const options = { method: 'POST', hostname: address, servername, headers, signal, agent: false };

  return new Promise((resolve, reject) => {
    const send = url.protocol === 'https:' ? secureRequest : plainRequest;
    const request = send(url, options, (response) => {
      const { statusCode = 0 } = response;
      response.destroy();
      if (statusCode >= 200 && statusCode < 300) resolve();
      else reject(new DeliveryError('webhook-refused', `${url.host} answered ${statusCode}.`));
    });
    request.on('error', reject).end(post.content);
  });
}
