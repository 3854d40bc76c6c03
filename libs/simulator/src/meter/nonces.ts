import { toHex, type ReceivedNonce } from '@meterhead/dlms';

/** Key and title in hex. */
export interface SeenNonce {
  readonly key: string;
  readonly title: string;
  readonly counter: number;
}

interface Run {
  readonly first: number;
  last: number;
}

const MAX_REPEATS_KEPT = 1000;

/** Every (key, title, counter) that a meter was sent, kept as runs of consecutive counters. */
export class NonceRecord {
  /** The nonces that came more than once. Each is a break of AES-GCM. */
  readonly repeats: SeenNonce[] = [];
  private readonly senders = new Map<string, Run[]>();

  add(nonce: ReceivedNonce): void {
    const seen = { key: toHex(nonce.key), title: toHex(nonce.title), counter: nonce.counter };
    const sender = `${seen.key} ${seen.title}`;
    const runs = this.senders.get(sender) ?? [];
    this.senders.set(sender, runs);

    const { counter } = nonce;
    const latest = runs.at(-1);
    if (runs.some(({ first, last }) => counter >= first && counter <= last)) {
      if (this.repeats.length < MAX_REPEATS_KEPT) this.repeats.push(seen);
    } else if (latest?.last === counter - 1) {
      latest.last = counter;
    } else {
      runs.push({ first: counter, last: counter });
    }
  }

  *[Symbol.iterator](): Iterator<SeenNonce> {
    for (const [sender, runs] of this.senders) {
      const [key = '', title = ''] = sender.split(' ');
      for (const { first, last } of runs) {
        for (let counter = first; counter <= last; counter++) yield { key, title, counter };
      }
    }
  }
}
