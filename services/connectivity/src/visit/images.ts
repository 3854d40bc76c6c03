import { firmwareCalls, IMAGE_CHUNK_BYTES } from '@meterhead/contracts';
import { concatBytes } from '@meterhead/dlms';
import { Calls } from '@meterhead/platform';
import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';

const CACHED_CHUNKS = 256;

/** Fetches firmware images piece by piece. Their bytes never change, so pieces are kept. */
@Injectable()
export class Images {
  private readonly chunks = new LRUCache<string, Promise<Uint8Array>>({ max: CACHED_CHUNKS });

  constructor(private readonly calls: Calls) {}

  async read(contentId: string, start: number, end: number): Promise<Uint8Array> {
    const parts: Uint8Array[] = [];
    for (
      let index = Math.floor(start / IMAGE_CHUNK_BYTES);
      index * IMAGE_CHUNK_BYTES < end;
      index++
    ) {
      const offset = index * IMAGE_CHUNK_BYTES;
      const chunk = await this.chunk(contentId, index);
      parts.push(chunk.subarray(Math.max(start - offset, 0), end - offset));
    }
    return concatBytes(parts);
  }

  private chunk(contentId: string, index: number): Promise<Uint8Array> {
    const key = `${contentId} ${index}`;
    const cached = this.chunks.get(key);
    if (cached) return cached;
    const fetched = this.calls.invoke(firmwareCalls.readImageChunk, { contentId, index });
    this.chunks.set(key, fetched);
    fetched.catch(() => this.chunks.delete(key));
    return fetched;
  }
}
