/** A well-mixed 32-bit number that depends only on its arguments (MurmurHash3's finaliser). */
export function mix(seed: number, salt: number): number {
  let hash = seed ^ Math.imul(salt + 1, 0x9e3779b1);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}

/** A whole number from `min` to `max`, both included. */
export function pick(seed: number, salt: number, min: number, max: number): number {
  return min + (mix(seed, salt) % (max - min + 1));
}

export function happens(seed: number, salt: number, probability: number): boolean {
  return mix(seed, salt) < probability * 2 ** 32;
}
