import { concatBytes } from '../../../../core/bytes.ts';
import { seededRandom } from '../../../../core/random.ts';
import { noise } from '../../../../testing/data.ts';

/** A new version of a file: at each of `editCount` places, up to 8 bytes give way to up to 8 others. */
export function edited(original, editCount, seed = 1) {
  const random = seededRandom(seed);
  const below = (limit) => Math.floor(random() * limit);
  const places = Array.from({ length: editCount }, () => below(original.length)).sort((a, b) => a - b);
  const pieces = [];
  let start = 0;
  for (const place of places) {
    pieces.push(original.subarray(start, place), noise(below(9), place));
    start = place + below(9);
  }
  return concatBytes([...pieces, original.subarray(start)]);
}
