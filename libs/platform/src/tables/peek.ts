export interface Peeked<T> {
  /** The first items, at least `size` long together unless the source is shorter. */
  readonly head: T[];
  /** Every item, those of the head included. */
  readonly all: AsyncIterable<T>;
}

/** Looks at the start of a stream without losing it. */
export async function peek<T extends { readonly length: number }>(
  source: AsyncIterable<T>,
  size: number,
): Promise<Peeked<T>> {
  const iterator = source[Symbol.asyncIterator]();
  const head: T[] = [];
  for (let length = 0; length < size;) {
    const next = await iterator.next();
    if (next.done) break;
    head.push(next.value);
    length += next.value.length;
  }
  async function* all(): AsyncGenerator<T> {
    yield* head;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return { head, all: all() };
}
