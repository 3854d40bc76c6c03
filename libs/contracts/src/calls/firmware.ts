import { defineCall } from '../call.js';

export const IMAGE_CHUNK_BYTES = 256 * 1024;

export const firmwareCalls = {
  /** One piece of a stored image, counted from 0. Image bytes never travel on the bus. */
  readImageChunk: defineCall<{ contentId: string; index: number }, Uint8Array>({
    service: 'firmware',
    name: 'read-image-chunk',
    callers: ['connectivity'],
  }),
};
