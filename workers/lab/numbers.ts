/** Arrays of integers across codecs and levels, as they are and with the remedies that suit them. */
import type { FormatId } from '../../codecs/core/format-id.ts';
import { compress } from '../../codecs/index.ts';
import { registry } from '../../codecs/registry.ts';
import type { Summary } from '../../codecs/structure/summary.ts';
import { compressZstd, type ZstdEngine } from './engines.ts';
import { countSteps, readBytes, toOutput, type LabContext, type LabOutput } from './experiment.ts';
import { encodeDelta, type IntegerLayout } from './filters/delta.ts';
import { shuffleBytes } from './filters/shuffle.ts';
import { lookInside, summariseFile } from './inspection.ts';

const PREVIEW_BYTES = 32;
const LEVELS: readonly (readonly [FormatId, readonly number[]])[] = [
  ['zstd', [1, 3, 9, 13, 19]],
  ['lz4', [1, 9]],
  ['gzip', [1, 6]],
  ['bzip2', [9]],
  ['brotli', [5]],
  ['xz', [1, 6]],
];
/** The default, and one whose parser can look for three-byte matches but does not unless it is told to. */
const REMEDY_LEVELS = [3, 13];

export type Remedies = Partial<Record<'minMatch3' | 'delta' | 'shuffle', boolean>>;
const REMEDIES: readonly Remedies[] = [
  {},
  { minMatch3: true },
  { delta: true },
  { shuffle: true },
  { delta: true, shuffle: true },
];

export interface NumbersJob {
  source: Blob;
  /** Of zstd. It is tried beside the usual ones. */
  level: number;
  layout: IntegerLayout;
  engine: ZstdEngine;
  remedies: Remedies;
}

export interface NumbersReport {
  inputBytes: number;
  /** The first bytes that the codecs are given. */
  preview: Uint8Array;
  rows: { format: FormatId; level: number; plain: LabOutput; remedied: LabOutput }[];
  /** zstd with each remedy in turn; the first has none. */
  trials: { remedies: Remedies; outputs: { level: number; output: LabOutput }[] }[];
  /** Of the first trial's first output. */
  summary: Summary;
}

export async function studyNumbers(
  { source, level: chosenLevel, layout, engine, remedies }: NumbersJob,
  context: LabContext,
): Promise<NumbersReport> {
  const pairs = LEVELS.flatMap(([format, levels]) =>
    [...new Set(format === 'zstd' ? [...levels, chosenLevel] : levels)]
      .sort((first, second) => first - second)
      .map((level) => ({ format, level })),
  );
  const remedyLevels = [...new Set([chosenLevel, ...REMEDY_LEVELS])];
  const begin = countSteps(context, 2 * pairs.length + REMEDIES.length * remedyLevels.length);
  const bytes = await readBytes(source);
  const filter = ({ delta, shuffle }: Remedies): Uint8Array => {
    const values = delta ? encodeDelta(bytes, layout) : bytes;
    return shuffle ? shuffleBytes(values, layout.widthBytes) : values;
  };
  const made = new Map<string, LabOutput>();
  const encode = async (format: FormatId, level: number, chosen: Remedies): Promise<LabOutput> => {
    const { name, extensions } = registry.get(format);
    begin(`Compressing with ${name} at level ${level}`);
    const minMatch = format === 'zstd' && chosen.minMatch3 ? 3 : undefined;
    const words = [
      'numbers',
      chosen.delta && 'delta',
      chosen.shuffle && 'shuffled',
      minMatch && 'match3',
      `level${level}`,
    ];
    const fileName = words.filter(Boolean).join('-') + Object.keys(extensions)[0];
    if (!made.has(fileName)) {
      const data = filter(chosen);
      const file = await (format === 'zstd'
        ? compressZstd(engine, data, level, minMatch)
        : compress(format, data, { level }));
      made.set(fileName, toOutput(fileName, format, file));
    }
    return made.get(fileName)!;
  };

  const rows: NumbersReport['rows'] = [];
  for (const { format, level } of pairs) {
    rows.push({
      format,
      level,
      plain: await encode(format, level, {}),
      remedied: await encode(format, level, remedies),
    });
  }
  const trials: NumbersReport['trials'] = [];
  for (const tried of REMEDIES) {
    const outputs = [];
    for (const level of remedyLevels) outputs.push({ level, output: await encode('zstd', level, tried) });
    trials.push({ remedies: tried, outputs });
  }
  const summary = summariseFile(await lookInside('zstd', await readBytes(trials[0].outputs[0].output.blob)));
  return {
    inputBytes: bytes.length,
    preview: filter(remedies).slice(0, PREVIEW_BYTES),
    rows,
    trials,
    summary,
  };
}
