import { pick } from '../libs/simulator/src/supply/random.js';

/** Choices that follow from the seed alone. */
export function diceOf(seed) {
  let throws = 0;
  const between = (min, max) => pick(seed, throws++, min, max);
  return {
    between,
    oneOf: (items) => items[between(0, items.length - 1)],
    shuffled: (items) =>
      items
        .map((item) => ({ item, rank: between(0, 2 ** 30) }))
        .sort((a, b) => a.rank - b.rank)
        .map(({ item }) => item),
  };
}
