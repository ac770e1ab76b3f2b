/** A Node process of its own for one measurement of the `growth` scenario, so that its peak memory is that job's alone. */
import { readFileSync, writeFileSync } from 'node:fs';
import { KiB } from '../../codecs/core/limits.ts';
import { compress, decompress } from '../../codecs/index.ts';
import { residentBytes } from './resident-memory.ts';
import { CASES, inputFor, optionsFor } from './specialist-cases.ts';

export interface Probe {
  encodeMs: number;
  decodeMs: number;
  /** How far resident memory rose during one encoding and decoding. */
  peakBytes: number;
}

const WARM_UP_BYTES = 16 * KiB;
const ROUNDS = 5;

function prepare(bytes: Uint8Array): () => Promise<Omit<Probe, 'peakBytes'>> {
  const entry = CASES.find(({ name }) => name === process.argv[2])!;
  const input = inputFor(entry, bytes);
  const options = { ...optionsFor(entry, input), format: entry.format };
  return async () => {
    const startMs = performance.now();
    const file = await compress(entry.format, input, options);
    const middleMs = performance.now();
    const restored = await decompress(file, options);
    const decodeMs = performance.now() - middleMs;
    if (Buffer.compare(restored, input) !== 0) throw new Error(`${entry.name} did not restore its input`);
    return { encodeMs: middleMs - startMs, decodeMs };
  };
}

const bytes = new Uint8Array(readFileSync(process.argv[3]));
const run = prepare(bytes);
const warmUp = prepare(bytes.slice(0, WARM_UP_BYTES));
for (let round = 0; round < 3 * ROUNDS; round++) await warmUp();

// Linux sets this process's peak back to its present size when it is given a 5.
writeFileSync('/proc/self/clear_refs', '5');
const beforeBytes = residentBytes(process.pid, 'VmRSS');
const rounds = [await run()];
const peakBytes = residentBytes(process.pid, 'VmHWM') - beforeBytes;
while (rounds.length < ROUNDS) rounds.push(await run());
const best = (key: 'encodeMs' | 'decodeMs'): number => Math.min(...rounds.map((round) => round[key]));
console.log(
  JSON.stringify({ encodeMs: best('encodeMs'), decodeMs: best('decodeMs'), peakBytes } satisfies Probe),
);
