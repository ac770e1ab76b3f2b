/** The settings of the Compress screen, which any screen may read or change: `format`, `level` and `option.<key>`. */
import type { FormatId } from '../../codecs/core/format-id.ts';
import type { FormatDescriptor, OptionSpec } from '../../codecs/core/format.ts';
import type { NamedLevel } from '../../codecs/core/levels.ts';
import { optionsFor } from '../../codecs/core/resolve-settings.ts';
import { registry } from '../../codecs/registry.ts';
import type { JobOptions, OptionValue } from '../../workers/io/job-options.ts';
import { parseInteger } from '../ui/numbers.ts';
import { urlSettings } from './url-settings.ts';

const OPTION_PREFIX = 'option.';

export interface CompressSettings {
  format: FormatId;
  level: number;
  /** Only those that the user has set. */
  options: JobOptions;
}

/** A link names its format and level even when they are the defaults. */
const writeAlways = (parameters: URLSearchParams, name: string, value: unknown): void =>
  parameters.set(name, String(value));

export const compressSettings = urlSettings<CompressSettings>('', {
  format: { read: (parameters) => formatIn(parameters).id, write: writeAlways },
  level: {
    read: (parameters, name) => parseLevel(formatIn(parameters), parameters.get(name) ?? ''),
    write: writeAlways,
  },
  options: {
    read(parameters, _, current = {}) {
      const format = formatIn(parameters);
      const options = { ...filesKeptFor(format, current) };
      for (const spec of optionsFor(format, 'encode')) {
        const text = parameters.get(OPTION_PREFIX + spec.key);
        const value = text === null ? undefined : parseOption(spec, text);
        if (value !== undefined) options[spec.key] = value;
      }
      return options;
    },
    write(parameters, _, options) {
      for (const name of [...parameters.keys()]) if (name.startsWith(OPTION_PREFIX)) parameters.delete(name);
      for (const key of Object.keys(options).sort()) {
        const value = options[key];
        if (value !== undefined && typeof value !== 'object')
          parameters.set(OPTION_PREFIX + key, String(value));
      }
    },
  },
});

export const { useValues: useCompressSettings, change: changeSettings } = compressSettings;

/** Levels and options mean different things in each format, so they return to their defaults. */
export function setFormat(id: FormatId): void {
  const current = useCompressSettings.getState();
  if (id === current.format) return;
  const format = registry.get(id);
  changeSettings({
    format: id,
    level: format.levels.named.default,
    options: filesKeptFor(format, current.options),
  });
}

export function setOption(key: string, value: OptionValue | undefined): void {
  changeSettings({ options: { ...useCompressSettings.getState().options, [key]: value } });
}

/** The options for a worker task. */
export function toJobOptions({ level, options }: CompressSettings): JobOptions {
  return { ...options, level };
}

/** A chosen dictionary is not in the URL, and stays for as long as the format can use it. */
function filesKeptFor(format: FormatDescriptor, options: JobOptions): JobOptions {
  const specs = optionsFor(format, 'encode').filter(({ key, type }) => type === 'bytes' && options[key]);
  return Object.fromEntries(specs.map(({ key }) => [key, options[key]]));
}

function formatIn(parameters: URLSearchParams): FormatDescriptor {
  return registry.find(parameters.get('format') ?? '') ?? registry.get('zstd');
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
