import { createECDH, createHash } from 'node:crypto';
import { InputError } from '@meterhead/dlms';
import { nodeCrypto } from '@meterhead/transport';

export const IMAGE_DEFECTS = ['fails-verification', 'silences-meter', 'stops-readings'] as const;

/** What a simulated meter finds inside an image. */
export interface ImageHeader {
  readonly identifier: string;
  readonly defect?: (typeof IMAGE_DEFECTS)[number] | undefined;
}

/** Anyone can work this key out, so a head-end trusts it for simulated meters only. */
const MAKER_KEY = createHash('sha256').update('Meterhead simulated manufacturer').digest();

function makerPublicKey(): Uint8Array {
  const pair = createECDH('prime256v1');
  pair.setPrivateKey(MAKER_KEY);
  return pair.getPublicKey().subarray(1);
}

const SIGNATURE_BYTES = 64;

/** A line of JSON, filler, and an ECDSA P-256 signature over both. */
export function buildImage(header: ImageHeader, size: number): Buffer {
  const line = Buffer.from(`${JSON.stringify(header)}\n`);
  const outputLength = size - line.length - SIGNATURE_BYTES;
  if (outputLength < 0) {
    throw new InputError(
      'image-too-small',
      `This image needs ${size - outputLength} bytes or more.`,
    );
  }
  const body = Buffer.concat([
    line,
    createHash('shake128', { outputLength }).update(line).digest(),
  ]);
  return Buffer.concat([body, nodeCrypto.sign(MAKER_KEY, body)]);
}

/** Undefined unless the simulated manufacturer has signed it. */
export function openImage(image: Buffer): (ImageHeader & { signature: Buffer }) | undefined {
  const [body, signature] = [image.subarray(0, -SIGNATURE_BYTES), image.subarray(-SIGNATURE_BYTES)];
  if (!nodeCrypto.verify(makerPublicKey(), body, signature)) return undefined;
  return {
    ...(JSON.parse(body.toString('utf8', 0, body.indexOf('\n'))) as ImageHeader),
    signature,
  };
}
