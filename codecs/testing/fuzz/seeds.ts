/** The sound files that the fuzzer starts from. */
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { CodecError } from '../../core/errors.ts';
import { optionsFor, resolveSettings } from '../../core/resolve-settings.ts';
import { run, runSync } from '../../core/run.ts';
import { LEGACY_SAMPLES } from '../../formats/zstd/legacy/testing/samples.ts';
import { mixed, noise, utf8, wordy } from '../data.ts';

const OWN_SEEDS = 16;
const LARGEST_VECTOR_BYTES = 5000;
const LARGEST_VECTOR_OUTPUT_BYTES = 40_000;

/** Our own output at several levels, with the format's switches and choices varied and sometimes a dictionary. */
export async function ownSeeds(format, random) {
  const encoder = await format.loadEncoder();
  const pick = (values) => values[Math.floor(random() * values.length)];
  const seeds = [];
  for (let index = 0; seeds.length < OWN_SEEDS && index < 20 * OWN_SEEDS; index++) {
    const content = pick([wordy, wordy, mixed, mixed, noise])(pick([5, 60, 400, 400, 2500]), index);
    // Ending in a newline makes it lines, which a format of words needs.
    const data = Uint8Array.from([...content, ...utf8('\n')]);
    const options = { level: pick(['fastest', 'default', 'small']), size: data.length };
    for (const spec of optionsFor(format, 'encode').filter(() => index > 0 && random() < 0.3)) {
      if (spec.type === 'boolean') options[spec.key] = !spec.default;
      if (spec.type === 'choice') options[spec.key] = pick(spec.choices).value;
      if (spec.key === 'dictionary') options.dictionary = wordy(300, index);
    }
    try {
      seeds.push({
        bytes: runSync(encoder, data, resolveSettings(format, 'encode', options)),
        options,
        data,
      });
    } catch (error) {
      // Not every mix of options suits every input.
      if (!(error instanceof CodecError)) throw error;
    }
  }
  return seeds;
}

/** The small vectors, which use features that our encoders never write. */
export function vectorSeeds(format, folderName = format.id.replace('lzf-block', 'lzf')) {
  const folder = path.join(process.env.VECTORS_DIR ?? '', folderName);
  if (!process.env.VECTORS_DIR || !existsSync(folder)) return [];
  const read = (file) => new Uint8Array(readFileSync(path.join(folder, file)));
  return JSON.parse(readFileSync(path.join(folder, 'manifest.json'), 'utf8'))
    .filter((entry) => entry.format === format.id && entry.expect.size <= LARGEST_VECTOR_OUTPUT_BYTES)
    .map((entry) => ({
      bytes: read(entry.file),
      options: { ...entry.options, dictionary: entry.dictionary && read(entry.dictionary) },
    }))
    .filter(({ bytes }) => bytes.length <= LARGEST_VECTOR_BYTES);
}

/** Frames of zstd v0.1 to v0.7, which no encoder of ours writes. One is decoded here, since a case cannot wait for a load. */
export async function legacyZstdSeeds(format) {
  await run(await format.loadDecoder(), LEGACY_SAMPLES[0].bytes, resolveSettings(format, 'decode'));
  return [...LEGACY_SAMPLES, ...vectorSeeds(format, 'zstd-old')];
}
