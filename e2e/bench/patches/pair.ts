/** Writes an old file that never repeats itself, and a new one in which its parts are moved, edited, dropped and added to. */
import { closeSync, openSync, readSync, writeFileSync } from 'node:fs';
import { KiB, MiB } from '../../../codecs/core/limits.ts';
import { seededRandom } from '../../../codecs/core/random.ts';
import { generateSample } from '../../../codecs/samples/generate.ts';

const PART_COUNT = 1000;
/** Pairs of parts that change places, at any distance. */
const SWAP_COUNT = 20;

/** Random symbols of four bits, so that zstd alone halves it. */
export function writeOldFile(file: string, byteCount: number): void {
  const words = new Uint32Array(MiB / 4);
  const output = openSync(file, 'w');
  for (let start = 0; start < byteCount; start += MiB) {
    for (let index = 0, counter = start / 4; index < words.length; index++, counter++) {
      let mixed = Math.imul(counter ^ (counter >>> 16), 0x7feb352d);
      mixed = Math.imul(mixed ^ (mixed >>> 15), 0x846ca68b);
      words[index] = ((mixed ^ (mixed >>> 16)) & 0x0f0f0f0f) | 0x40404040;
    }
    writeFileSync(output, new Uint8Array(words.buffer, 0, Math.min(MiB, byteCount - start)));
  }
  closeSync(output);
}

/** Of the parts, 1% are dropped, 5% have a few bytes changed every 4 KiB, and 10% have text put in. */
export function writeNewFile(file: string, oldFile: string, oldBytes: number): void {
  const random = seededRandom(19);
  const below = (limit: number): number => Math.floor(random() * limit);
  const order = Array.from({ length: PART_COUNT }, (_, index) => index);
  for (let swap = 0; swap < SWAP_COUNT; swap++) {
    const [first, second] = [below(PART_COUNT), below(PART_COUNT)];
    [order[first], order[second]] = [order[second], order[first]];
  }
  const part = new Uint8Array(Math.floor(oldBytes / PART_COUNT));
  const [input, output] = [openSync(oldFile, 'r'), openSync(file, 'w')];
  for (const index of order) {
    const fate = below(100);
    if (fate === 0) continue;
    readSync(input, part, 0, part.length, index * part.length);
    for (let at = 0; fate <= 5 && at < part.length; at += 4 * KiB)
      part.fill(below(256), at, at + 1 + below(8));
    const cut = below(part.length);
    writeFileSync(output, part.subarray(0, cut));
    if (fate >= 90) writeFileSync(output, generateSample('logs', below(part.length / 50), index));
    writeFileSync(output, part.subarray(cut));
  }
  [input, output].forEach(closeSync);
}
