/** A misspelt option would be ignored in silence, so a name that means nothing gets a notice. */
import type { FormatDescriptor } from './format.ts';
import { showValue, type Options } from './options.ts';

const COMMON_OPTIONS = [
  'format',
  'level',
  'effort',
  'dictionary',
  'dictionaryKind',
  'checksum',
  'maxOutputSize',
  'maxWindowSize',
  'size',
  'flush',
  'signal',
  'onProgress',
  'onNotice',
  'reportChecksums',
  'onSkippableFrame',
];

/** An option is known if it is common to all formats, belongs to one of `formats`, or is among `more`. */
export function noticeUnknownOptions(
  options: Pick<Options, 'onNotice'>,
  formats: readonly FormatDescriptor[],
  more: readonly string[] = [],
): void {
  if (!options.onNotice) return;
  const ofFormats = formats.flatMap((format) => [
    ...format.options.map(({ key }) => key),
    ...(Array.isArray(format.uncheckedOptions) ? format.uncheckedOptions : []),
  ]);
  const known = [...COMMON_OPTIONS, ...ofFormats, ...more];
  for (const [option, value] of Object.entries(options)) {
    if (value === undefined || known.includes(option)) continue;
    const near = nearestName(option, known);
    const hint = near ? ` Did you mean ${showValue(near)}?` : '';
    const message = `The option ${showValue(option)} is unknown, and was ignored.${hint}`;
    options.onNotice(message, { kind: 'unknown-option', message, option });
  }
}

/** Whatever the case, and within about one edit for every three letters. */
function nearestName(name: string, candidates: readonly string[]): string | undefined {
  const distances = candidates.map((each) => editDistance(name.toLowerCase(), each.toLowerCase()));
  const least = Math.min(...distances);
  return least <= Math.round(name.length / 3) ? candidates[distances.indexOf(least)] : undefined;
}

function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (const letter of from) {
    const above = row;
    row = [above[0] + 1];
    for (let index = 0; index < to.length; index++)
      row.push(Math.min(row[index] + 1, above[index + 1] + 1, above[index] + Number(letter !== to[index])));
  }
  return row[to.length];
}
