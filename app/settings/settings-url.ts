/** Compress settings to and from URL parameters: `format`, `level` and `option.<key>`. */
import type { FormatId } from '../../codecs/core/format-id.ts';
import type { FormatDescriptor, OptionSpec } from '../../codecs/core/format.ts';
import type { NamedLevel } from '../../codecs/core/levels.ts';
import { optionsFor } from '../../codecs/core/resolve-settings.ts';
import { registry } from '../../codecs/registry.ts';
import type { JobOptions, OptionValue } from '../../workers/io/job-options.ts';
import { parseInteger } from '../ui/numbers.ts';

const OPTION_PREFIX = 'option.';

export interface CompressSettings {
  format: FormatId;
  level: number;
  /** Only those that the user has set. */
  options: JobOptions;
}

/** Whatever is not valid falls back to its default. */
export function parseSettings(parameters: URLSearchParams): CompressSettings {
  const format = registry.find(parameters.get('format') ?? '') ?? registry.formats[0];
  const options: Record<string, OptionValue> = {};
  for (const spec of optionsFor(format, 'encode')) {
    const text = parameters.get(OPTION_PREFIX + spec.key);
    const value = text === null ? undefined : parseOption(spec, text);
    if (value !== undefined) options[spec.key] = value;
  }
  return { format: format.id, level: parseLevel(format, parameters.get('level') ?? ''), options };
}

export function writeSettings(
  { format, level, options }: CompressSettings,
  parameters: URLSearchParams,
): void {
  for (const key of [...parameters.keys()]) if (key.startsWith(OPTION_PREFIX)) parameters.delete(key);
  parameters.set('format', format);
  parameters.set('level', String(level));
  for (const [key, value] of Object.entries(options)) {
    if (value !== undefined && typeof value !== 'object') parameters.set(OPTION_PREFIX + key, String(value));
  }
}

function parseLevel({ levels }: FormatDescriptor, text: string): number {
  if (Object.hasOwn(levels.named, text)) return levels.named[text as NamedLevel];
  return levels.values.find((level) => String(level) === text) ?? levels.named.default;
}

function parseOption(spec: OptionSpec, text: string): OptionValue | undefined {
  switch (spec.type) {
    case 'boolean':
      return text === 'true' || text === 'false' ? text === 'true' : undefined;
    case 'integer':
      return parseInteger(text, spec.min, spec.max);
    case 'choice':
      return spec.choices.find(({ value }) => String(value) === text)?.value;
    case 'text':
      return text;
    case 'bytes':
      return undefined;
  }
}
