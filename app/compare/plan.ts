/** From the settings to the points to measure, in the order to measure them. */
import type { NamedLevel } from '../../codecs/core/levels.ts';
import type { Candidate } from '../../workers/compare/engines.ts';
import type { JobOptions } from '../../workers/io/job-options.ts';
import { blobId } from '../jobs/blob-id.ts';
import { ALL_SERIES, customSeries, describeOptions, type Series } from './series.ts';
import type { CompareSettings } from './settings.ts';

export interface Step {
  series: Series;
  level: number;
  candidate: Candidate;
  /** Measured only if there is time for it. */
  isOptional: boolean;
}

/** The dictionary of the Compress screen, as options. */
export type SharedDictionary = Pick<JobOptions, 'dictionary' | 'dictionaryKind'>;

type Choice = Omit<Step, 'candidate'>;

/** Every series gets a point. The familiar ones get their fast levels, and as many other named ones as there is time for. */
function quickChoices(): Choice[] {
  const at = (name: NamedLevel, isFamiliar: boolean, isOptional: boolean): Choice[] =>
    ALL_SERIES.filter((series) => series.isFamiliar === isFamiliar).map((series) => ({
      series,
      level: series.hasLevels ? series.format.levels.named[name] : series.levels[0],
      isOptional,
    }));
  return [
    ...at('fastest', true, false),
    ...at('fast', true, false),
    ...at('default', true, true),
    ...at('fast', false, false),
    ...at('small', true, true),
    ...at('smallest', true, true),
  ];
}

/** All curves grow together, from their fast ends. */
function listedChoices(levelsOf: (series: Series) => readonly number[]): Choice[] {
  const progress = ({ series, level }: Choice): number => series.levels.indexOf(level) / series.levels.length;
  return ALL_SERIES.flatMap((series) =>
    levelsOf(series).map((level) => ({ series, level, isOptional: false })),
  ).sort((first, second) => progress(first) - progress(second));
}

export function planSweep(
  { preset, levels, sets }: Pick<CompareSettings, 'preset' | 'levels' | 'sets'>,
  shared?: SharedDictionary,
): Step[] {
  const choices = [
    ...(preset === 'quick'
      ? quickChoices()
      : listedChoices((series) => (preset === 'all' ? series.levels : (levels[series.id] ?? [])))),
    ...sets.map((set) => ({ series: customSeries(set), level: set.level, isOptional: false })),
  ];
  const steps = new Map<string, Step>();
  for (const choice of choices) {
    const { series, level } = choice;
    const options: Record<string, JobOptions[string]> = { ...series.options };
    if (series.hasLevels) options.level = level;
    if (shared && series.takesDictionary && !options.dictionary) {
      options.dictionary = shared.dictionary;
      if (series.engine === 'bitlens') options.dictionaryKind ??= shared.dictionaryKind;
    }
    const key = `${series.id}: ${describeOptions(options, blobId)}`;
    const candidate = { key, engine: series.engine, format: series.format.id, options };
    if (!steps.has(key)) steps.set(key, { ...choice, candidate });
  }
  return [...steps.values()];
}
