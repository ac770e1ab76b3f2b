import type { Options } from './core/options.ts';
import { abortCheck } from './core/run.ts';
import { formatToDecode, loadCoder } from './select-coder.ts';
import { Inspector, type Inspection } from './structure/inspector.ts';

export async function inspectData(data: Uint8Array, options: Options = {}): Promise<Inspection> {
  const format = formatToDecode(data, options);
  const { coder, settings } = await loadCoder(format, 'decode', options);
  const inspector = new Inspector(format, data);
  const honourSignal = options.signal && abortCheck(options.signal);
  await honourSignal?.();
  let bytesWritten = 0;
  for (const output of inspector.index(coder, settings)) {
    bytesWritten += output.length;
    const bytesProcessed = Math.floor((inspector.outline.blocks.at(-1)?.info.endBit ?? 0) / 8);
    options.onProgress?.({ bytesRead: data.length, bytesProcessed, bytesWritten });
    if (honourSignal) await honourSignal();
  }
  for (const notice of inspector.notices) options.onNotice?.(notice.message, notice);
  return { root: inspector.root, error: inspector.error, sequences: () => inspector.sequences() };
}
