/** The settings of the Compress screen, which any screen may read or change. */
import { create } from 'zustand';
import type { FormatId } from '../../codecs/core/format-id.ts';
import { optionsFor } from '../../codecs/core/resolve-settings.ts';
import { registry } from '../../codecs/registry.ts';
import type { JobOptions, OptionValue } from '../../workers/io/job-options.ts';
import { parseSettings, writeSettings, type CompressSettings } from './settings-url.ts';
import { editUrl, onUrlChange, readUrl } from './url.ts';

export const useCompressSettings = create<CompressSettings>(() => parseSettings(readUrl()));

onUrlChange((parameters) => {
  const current = useCompressSettings.getState();
  const next = parseSettings(parameters);
  if (asText(next) === asText(current)) return;
  useCompressSettings.setState({ ...next, options: { ...filesKeptFor(next.format), ...next.options } });
});

export function changeSettings(changes: Partial<CompressSettings>): void {
  useCompressSettings.setState(changes);
  editUrl((parameters) => writeSettings(useCompressSettings.getState(), parameters));
}

/** Levels and options mean different things in each format, so they return to their defaults. */
export function setFormat(format: FormatId): void {
  if (format === useCompressSettings.getState().format) return;
  changeSettings({ format, level: registry.get(format).levels.named.default, options: filesKeptFor(format) });
}

export function setOption(key: string, value: OptionValue | undefined): void {
  changeSettings({ options: { ...useCompressSettings.getState().options, [key]: value } });
}

/** The options for a worker task. */
export function toJobOptions({ level, options }: CompressSettings): JobOptions {
  return { ...options, level };
}

/** A chosen dictionary is not in the URL, and stays for as long as the format can use it. */
function filesKeptFor(format: FormatId): JobOptions {
  const { options } = useCompressSettings.getState();
  const specs = optionsFor(registry.get(format), 'encode').filter(
    ({ key, type }) => type === 'bytes' && options[key],
  );
  return Object.fromEntries(specs.map(({ key }) => [key, options[key]]));
}

function asText(settings: CompressSettings): string {
  const parameters = new URLSearchParams();
  writeSettings(settings, parameters);
  parameters.sort();
  return String(parameters);
}
