/**
 * A seeded mutation fuzzer for every decoder and for Inspect. The only outcomes allowed are output or a CodecError.
 * Each case is decoded twice, with the rest of its batch in between: a difference means that bytes of an earlier job got
 * in, or that the result depends on how the input was chunked. Given an oracle, it is also held against that.
 */
import { createContext, runInContext } from 'node:vm';
import { seededRandom } from '../../core/random.ts';
import { resolveSettings } from '../../core/resolve-settings.ts';
import { judge } from './differential.ts';
import { mend } from './mend.ts';
import { mutate } from './mutate.ts';
import { compareOutcomes, decodeCase, inspectCase, MAX_OUTPUT_BYTES } from './outcome.ts';
import { seedSets } from './seeds.ts';

/** Inspecting a case costs as much as decoding dozens. */
const INSPECTED_SHARE = 1 / 64;
/** So many of a run's first cases are inspected besides, so that a short run does not miss Inspect. */
const FIRST_INSPECTED = 32;
const CASES_PER_BATCH = 500;
const MOST_MENDS = 5;
/** Far beyond any real batch, even on a busy machine: this catches endless loops and measures nothing. */
const HANG_MS = 100_000;
const watchdog = createContext();

/** One for each set of the format's seeds, by its name. */
export async function fuzzersOf(format, seed) {
  const random = seededRandom(seed);
  const decoder = await format.loadDecoder();
  return Object.entries(await seedSets(format, random)).map(([name, seeds]) => ({
    name,
    run: (caseCount, oracle?) => fuzz({ name, format, decoder, seeds, random }, caseCount, oracle),
  }));
}

/** Returns the number of cases of each outcome, and the failures, each with what is needed to repeat it. */
async function fuzz({ name, format, decoder, seeds: allSeeds, random }, caseCount, oracle) {
  const pick = (values) => values[Math.floor(random() * values.length)];
  const seeds = (oracle ? allSeeds.filter((seed) => isFairTo(oracle, seed)) : allSeeds).map((seed) => ({
    ...seed,
    settings: [true, false].map((checksum) =>
      resolveSettings(format, 'decode', {
        ...(oracle ? { dictionary: seed.options?.dictionary, maxWindowSize: Infinity } : seed.options),
        maxOutputSize: MAX_OUTPUT_BYTES,
        checksum,
      }),
    ),
  }));
  const counts = {};
  const failures = [];
  let madeCount = 0;

  const makeCase = () => {
    const { bytes: original, options = {}, settings } = pick(seeds);
    const bytes = mutate(original, pick(seeds).bytes, random);
    return {
      bytes,
      options,
      // Without checksums, damage reaches deeper. Other decoders verify them, so for those they are mended.
      settings: settings[oracle || random() < 0.3 ? 0 : 1],
      isMended: random() < (oracle ? 0.8 : 0.2),
      chunkBytes: 1 + Math.floor(random() * Math.max(8, bytes.length / 2)),
      isInspected: madeCount++ < FIRST_INSPECTED || random() < INSPECTED_SHARE,
      outcome: undefined,
    };
  };
  const decodeWhole = (each) => {
    for (let left = each.isMended ? MOST_MENDS : 0; ; left--) {
      each.outcome = decodeCase(decoder, each.bytes, each.settings);
      if (left === 0 || !mend(each.bytes, each.outcome.error)) return;
    }
  };
  const decodeAgain = ({ bytes, settings, chunkBytes, isInspected, outcome }) => {
    if (isInspected) compareOutcomes(outcome, inspectCase(format, decoder, bytes, settings), 'in Inspect');
    else compareOutcomes(outcome, decodeCase(decoder, bytes, settings, chunkBytes), 'in chunks');
  };

  /** Returns the cases that pass. */
  const attempt = (cases, action) => {
    const passed = [];
    for (let index = 0; index < cases.length; index++) {
      watchdog.work = () => {
        for (; index < cases.length; index++) {
          action(cases[index], index);
          passed.push(cases[index]);
        }
      };
      try {
        // Only a script's time limit can interrupt an endless loop.
        runInContext('work()', watchdog, { timeout: HANG_MS });
      } catch (error) {
        failures.push(describeFailure(cases[index], error));
      }
    }
    return passed;
  };

  while (madeCount < caseCount) {
    const batch = Array.from({ length: Math.min(CASES_PER_BATCH, caseCount - madeCount) }, makeCase);
    const cases = attempt(attempt(batch, decodeWhole), decodeAgain);
    const theirs = await oracle?.decode(cases);
    attempt(cases, (each, index) => {
      const own = each.outcome.error ? 'refused' : 'accepted';
      const outcome = oracle ? judge(name, oracle, each, theirs[index]) : own;
      counts[outcome] = (counts[outcome] ?? 0) + 1;
    });
  }
  return { counts, failures };
}

/** An oracle gets a dictionary at most, so a seed that needs more to be decoded is left out. */
function isFairTo(oracle, { options = {} }) {
  if (options.dictionary && oracle.lacksDictionary) return false;
  return !options.magicless && !options.kafkaHeader && !options.zipEntry;
}

function describeFailure({ bytes, settings, chunkBytes }, error) {
  const options = JSON.stringify(settings, (_, value) =>
    value instanceof Uint8Array ? `${value.length} bytes` : value,
  );
  const stack = Error.stackTraceLimit > 0 ? error.stack : undefined;
  return { error: stack ?? String(error), options, chunkBytes, hex: Buffer.from(bytes).toString('hex') };
}
