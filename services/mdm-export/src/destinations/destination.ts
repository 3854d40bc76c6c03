import { MeterheadError } from '@meterhead/dlms';
import { z } from 'zod';

export const DELIVERY_TIMEOUT_MS = 30_000;

const secretName = z
  .string()
  .regex(/^[A-Z][A-Z0-9_]{0,39}$/, 'Give the name of a secret, such as BILLING, not its value.')
  .describe('Names the variable METERHEAD_SECRET_<name>, or a file in METERHEAD_SECRETS_FOLDER.');

const urlOf = (protocol: RegExp, example: string): z.ZodURL =>
  z
    .url({ protocol, hostname: /./, error: `Give a URL such as ${example}.`, abort: true })
    .max(2000);

export const webhookSchema = z.strictObject({
  kind: z.literal('webhook'),
  url: urlOf(/^https?$/, 'https://mdm.example/in').refine(
    (url) => new URL(url).username + new URL(url).password === '',
    'A URL is shown to others, so it may hold no credentials.',
  ),
  secret: secretName,
});

const sftpSchema = z.strictObject({
  kind: z.literal('sftp'),
  url: urlOf(/^sftp$/, 'sftp://user@host/folder')
    .refine((url) => new URL(url).username !== '', 'The URL needs a user.')
    .refine((url) => new URL(url).password === '', 'Give the password as a secret.'),
  secret: secretName,
  hostKey: z
    .string()
    .regex(/^SHA256:[A-Za-z0-9+/]{43}$/, 'Give the fingerprint as `ssh-keygen -l` prints it.'),
});

const folderSchema = z.strictObject({
  kind: z.literal('folder'),
  path: z
    .string()
    .max(200)
    .regex(
      /^\w[\w.-]*(\/\w[\w.-]*)*$/,
      'Give a folder within the export root, such as billing/daily.',
    ),
});

export const destinationSchema = z.discriminatedUnion('kind', [
  folderSchema,
  webhookSchema,
  sftpSchema,
  z.strictObject({ kind: z.literal('kafka') }),
]);

export type Destination = z.output<typeof destinationSchema>;
export type Webhook = z.output<typeof webhookSchema>;
export type Sftp = z.output<typeof sftpSchema>;

/** A file and its manifest, the same at every attempt. */
export interface Parcel {
  readonly id: string;
  readonly subscription: string;
  readonly fileName: string;
  readonly mediaType: string;
  readonly content: Uint8Array;
  /** JSON. */
  readonly manifest: string;
}

/** The manifest comes last, so a receiver that waits for it finds the data there. */
export function filesOf({
  fileName,
  content,
  manifest,
}: Parcel): [name: string, content: Buffer][] {
  return [
    [fileName, Buffer.from(content)],
    [`${fileName}.manifest.json`, Buffer.from(`${manifest}\n`)],
  ];
}

export class DeliveryError extends MeterheadError {
  constructor(code: string, message: string) {
    super(code, message, { retryable: true });
  }
}
