/**
 * A seeded mutation fuzzer for every decoder and for Inspect. The only outcomes allowed are output or a CodecError.
 * Each case is decoded twice, with another job in between: a difference means that bytes of an earlier job got in, or
 * that the result depends on how the input was chunked.
 */
import { runInNewContext } from 'node:vm';
import { CodecError } from '../../core/errors.ts';
import { Input } from '../../core/input.ts';
import { OutputBuffer } from '../../core/output-buffer.ts';
import { seededRandom } from '../../core/random.ts';
import { resolveSettings } from '../../core/resolve-settings.ts';
import { Inspector } from '../../structure/inspector.ts';
import { findInspectionFault } from '../inspection-faults.ts';
import { mutate } from './mutate.ts';
import { legacyZstdSeeds, ownSeeds, vectorSeeds } from './seeds.ts';

const MAX_OUTPUT_BYTES = 300_000;
const INSPECTED_SHARE = 0.125;
const CASES_PER_BATCH = 200;
/** Far beyond any real batch, even on a busy machine: this catches endless loops and measures nothing. */
const HANG_MS = 100_000;

function decodeInPieces(decoder, bytes, settings, chunkBytes) {
  const input = chunkBytes ? new Input() : Input.of(bytes);
  const output = new OutputBuffer();
  let error;
  try {
    let offset = 0;
    for (const step of decoder(input, settings)) {
      if (step instanceof Uint8Array) output.append(step);
      if (output.length > MAX_OUTPUT_BYTES) throw new CodecError('limit', 'Too much output');
      if (step.kind !== 'need-input') continue;
      if (input.ended) throw new Error('The decoder waits for input after its end');
      if (offset >= bytes.length) input.ended = true;
      input.push(bytes.subarray(offset, (offset += chunkBytes)));
    }
  } catch (thrown) {
    if (!(thrown instanceof CodecError)) throw thrown;
    error = thrown;
  }
  return { output: output.finish(), error };
}

/** Two failed runs may have handed over different amounts before the fault, but never different bytes. */
function compareOutcomes(first, second, how) {
  if (first.error?.code === 'limit' || second.error?.code === 'limit') return;
  if (Boolean(first.error) !== Boolean(second.error)) {
    throw new Error(`Whole, it gives ${first.error ?? 'output'}; ${how}, ${second.error ?? 'output'}`);
  }
  const length = first.error ? Math.min(first.output.length, second.output.length) : Infinity;
  if (Buffer.compare(first.output.subarray(0, length), second.output.subarray(0, length)) !== 0) {
    throw new Error(`The output differs ${how}`);
  }
}

function inspectCase(format, decoder, bytes, settings) {
  const inspector = new Inspector(format, bytes);
  const buffer = new OutputBuffer();
  for (const chunk of inspector.index(decoder, settings)) buffer.append(chunk);
  const output = buffer.finish();
  const fault = findInspectionFault(inspector, output);
  if (fault) throw new Error(`In Inspect, ${fault}`);
  return { output, error: inspector.error };
}

/** Returns how many cases were refused, and the failures, each with what is needed to repeat it. */
export async function fuzzFormat(format, caseCount, seed) {
  const random = seededRandom(seed);
  const pick = (values) => values[Math.floor(random() * values.length)];
  const decoder = await format.loadDecoder();
  const seeds = [...(await ownSeeds(format, random)), ...vectorSeeds(format)];
  // Each set gets an equal share of the cases, however many seeds it has.
  const seedSets = format.id === 'zstd' ? [seeds, await legacyZstdSeeds(format)] : [seeds];
  const pickSeed = () => pick(seedSets.length > 1 ? pick(seedSets) : seeds);
  const settingsOf = (options, more?) =>
    resolveSettings(format, 'decode', { ...options, maxOutputSize: MAX_OUTPUT_BYTES, ...more });
  const tally = { refusedCount: 0, failures: [] };
  let current;

  const runCase = () => {
    const [{ bytes: original, options }, other] = [pickSeed(), pickSeed()];
    const bytes = mutate(original, other.bytes, random);
    // Without checksums, damage reaches deeper.
    const settings = settingsOf(options, { checksum: random() < 0.3 });
    const chunkBytes = 1 + Math.floor(random() * Math.max(8, bytes.length / 2));
    const isInspected = random() < INSPECTED_SHARE;
    current = { bytes, settings, chunkBytes };
    const whole = decodeInPieces(decoder, bytes, settings);
    if (whole.error) tally.refusedCount++;
    decodeInPieces(decoder, other.bytes, settingsOf(other.options));
    if (isInspected) compareOutcomes(whole, inspectCase(format, decoder, bytes, settings), 'in Inspect');
    else compareOutcomes(whole, decodeInPieces(decoder, bytes, settings, chunkBytes), 'in chunks');
  };
  const recordFailure = (error) => {
    const options = JSON.stringify(current.settings, (_, value) =>
      value instanceof Uint8Array ? `${value.length} bytes` : value,
    );
    tally.failures.push({
      error: error.stack ?? String(error),
      options,
      chunkBytes: current.chunkBytes,
      hex: Buffer.from(current.bytes).toString('hex'),
    });
  };

  for (let done = 0; done < caseCount;) {
    const runBatch = () => {
      for (const end = Math.min(done + CASES_PER_BATCH, caseCount); done < end;) {
        done++;
        runCase();
      }
    };
    try {
      // Only a script's time limit can interrupt an endless loop.
      runInNewContext('runBatch()', { runBatch }, { timeout: HANG_MS });
    } catch (error) {
      recordFailure(error);
    }
  }
  return tally;
}
