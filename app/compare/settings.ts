/** Compare's settings, which live in the URL under `compare.`. Whatever is not valid falls back to its default. */
import { create } from 'zustand';
import { KiB, MiB } from '../../codecs/core/limits.ts';
import { registry } from '../../codecs/registry.ts';
import { parseSettings, writeSettings, type CompressSettings } from '../settings/settings-url.ts';
import { editUrl, onUrlChange, readUrl } from '../settings/url.ts';
import { ALL_SERIES } from './series.ts';

const PREFIX = 'compare.';

/** The first of each is the default. A sample or a page of 0 bytes means none. */
export const CHOICES = {
  preset: ['quick', 'all', 'custom'],
  sample: [MiB / 2, MiB, 4 * MiB, 16 * MiB, 64 * MiB, 0],
  page: [0, ...[4, 8, 16, 32, 64, 128, 256, 512, 1024].map((size) => size * KiB)],
  precise: [false, true],
  dictionary: [true, false],
  chart: ['encode', 'decode', 'size'],
  goal: ['transfer', 'smallest', 'fastest'],
  compressed: ['always', 'once'],
  direction: ['encode', 'decode'],
} as const;

/** In Mbit/s, MB/s and per cent of the input. */
const AMOUNTS = { link: 100, speed: 50, size: 40 };
export const SMALLEST_AMOUNT = 0.001;
export const LARGEST_AMOUNT = 1_000_000;

export type CompareSettings = {
  -readonly [Name in keyof typeof CHOICES]: (typeof CHOICES)[Name][number];
} & typeof AMOUNTS & {
    /** For the custom preset, by series. */
    levels: Readonly<Record<string, readonly number[]>>;
    sets: readonly CompressSettings[];
  };

export function parseAmount(text: string | null): number | undefined {
  const amount = Number(text);
  return amount >= SMALLEST_AMOUNT && amount <= LARGEST_AMOUNT ? amount : undefined;
}

export function parseCompareSettings(parameters: URLSearchParams): CompareSettings {
  const read = (name: string): string | null => parameters.get(PREFIX + name);
  const choices = Object.entries<readonly unknown[]>(CHOICES).map(([name, values]) => [
    name,
    values.find((value) => String(value) === read(name)) ?? values[0],
  ]);
  const amounts = Object.entries(AMOUNTS).map(([name, fallback]) => [
    name,
    parseAmount(read(name)) ?? fallback,
  ]);
  const levels = ALL_SERIES.map((series) => {
    const listed = read(`levels.${series.id}`)?.split('_') ?? [];
    return [series.id, series.levels.filter((level) => listed.includes(String(level)))];
  });
  const sets = parameters
    .getAll(`${PREFIX}set`)
    .map((text) => new URLSearchParams(text))
    .filter((set) => registry.find(set.get('format') ?? ''))
    .map(parseSettings);
  return { ...Object.fromEntries([...choices, ...amounts]), levels: Object.fromEntries(levels), sets };
}

export function writeCompareSettings(
  { levels, sets, ...plain }: CompareSettings,
  parameters: URLSearchParams,
): void {
  const defaults: Record<string, unknown> = parseCompareSettings(new URLSearchParams());
  for (const key of [...parameters.keys()]) if (key.startsWith(PREFIX)) parameters.delete(key);
  for (const [name, value] of Object.entries(plain)) {
    if (value !== defaults[name]) parameters.set(PREFIX + name, String(value));
  }
  for (const [id, chosen] of Object.entries(levels)) {
    if (plain.preset === 'custom' && chosen.length > 0)
      parameters.set(`${PREFIX}levels.${id}`, chosen.join('_'));
  }
  for (const set of sets) {
    const inner = new URLSearchParams();
    writeSettings(set, inner);
    parameters.append(`${PREFIX}set`, String(inner));
  }
}

function asText(settings: CompareSettings): string {
  const parameters = new URLSearchParams();
  writeCompareSettings(settings, parameters);
  return String(parameters);
}

export const useCompareSettings = create<CompareSettings>(() => parseCompareSettings(readUrl()));

onUrlChange((parameters) => {
  const next = parseCompareSettings(parameters);
  // A set's own files are not in the URL, and would be lost by reading back what has not changed.
  if (asText(next) !== asText(useCompareSettings.getState())) useCompareSettings.setState(next);
});

export function changeCompareSettings(changes: Partial<CompareSettings>): void {
  useCompareSettings.setState(changes);
  editUrl((parameters) => writeCompareSettings(useCompareSettings.getState(), parameters));
}
