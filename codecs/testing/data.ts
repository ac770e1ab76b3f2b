/** Seeded inputs with the shapes that compressors treat differently. */
import fc from 'fast-check';
import { seededRandom } from '../core/random.ts';

export const utf8 = (text) => new TextEncoder().encode(text);

export const fromHex = (text) => new Uint8Array(Buffer.from(text.replace(/\s/g, ''), 'hex'));

export function noise(length, seed = 1) {
  const random = seededRandom(seed);
  return new Uint8Array(length).map(() => random() * 256);
}

/** Words from a skewed vocabulary: many short matches and uneven letters. */
export function wordy(length, seed = 1) {
  const random = seededRandom(seed);
  const skewed = (count) => Math.floor(random() ** 3 * count);
  const letter = () => 'etaoinshrdlcumwfgypbvkjxqz'[skewed(26)];
  const words = Array.from({ length: 2000 }, () => Array.from({ length: 2 + skewed(9) }, letter).join(''));
  let text = '';
  while (text.length < length) text += words[skewed(words.length)] + (random() < 0.1 ? '.\n' : ' ');
  return utf8(text.slice(0, length));
}

/** Noise, runs, small alphabets and copies from near and far, in stretches of very different lengths. */
export function mixed(length, seed = 1) {
  const random = seededRandom(seed);
  const below = (limit) => Math.floor(random() * limit);
  const data = new Uint8Array(length);
  const longestLog = 3 + below(12);
  for (let position = 0; position < length;) {
    const end = Math.min(length, position + 1 + below(2 ** below(longestLog)));
    const kind = below(6);
    const alphabet = [256, 1, 2 + below(20)][kind];
    const base = below(256);
    const distance = 1 + below(Math.min(position, 2 ** below(21)));
    for (; position < end; position++)
      data[position] = alphabet ? base + below(alphabet) : data[position - distance];
  }
  return data;
}

/** A fast-check arbitrary over those shapes, favouring small sizes. */
export function anyData(maxLength) {
  const length = fc.oneof(fc.nat(40), fc.nat(Math.min(3000, maxLength)), fc.nat(maxLength));
  return fc
    .tuple(fc.constantFrom(mixed, mixed, wordy, noise), length, fc.nat())
    .map(([make, size, seed]) => make(size, seed));
}
