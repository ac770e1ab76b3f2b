/** Trial decoding, bounded in input, output and time. */
import { CodecError } from '../../codecs/core/errors.ts';
import type { FormatId } from '../../codecs/core/format-id.ts';
import { MiB } from '../../codecs/core/limits.ts';
import { registry } from '../../codecs/registry.ts';
import { decodeChunks } from '../../codecs/streams.ts';

export const TRIAL_INPUT_BYTES = 8 * MiB;
const TRIAL_OUTPUT_BYTES = 16 * MiB;
const TRIAL_MS = 500;

export interface Trial {
  format: FormatId;
  /** `unfinished`: a bound stopped it before any fault. */
  outcome: 'clean' | 'unfinished' | 'fault';
  outputBytes: number;
}

/** `data` is the start of a file of `fileBytes`. Ignored bytes count as a fault. */
export async function tryFormat(format: FormatId, data: Uint8Array, fileBytes = data.length): Promise<Trial> {
  const isCut = data.length < fileBytes;
  const trial: Trial = { format, outcome: isCut ? 'unfinished' : 'clean', outputBytes: 0 };
  const onNotice = (): void => void (trial.outcome = 'fault');
  async function* chunks(): AsyncGenerator<Uint8Array> {
    yield await Promise.resolve(data);
  }
  let deadline: number | undefined;
  try {
    for await (const chunk of decodeChunks(chunks(), {
      format,
      maxOutputSize: TRIAL_OUTPUT_BYTES,
      onNotice,
    })) {
      trial.outputBytes += chunk.length;
      deadline ??= performance.now() + TRIAL_MS;
      if (performance.now() > deadline) return { ...trial, outcome: 'unfinished' };
    }
  } catch (error) {
    if (!(error instanceof CodecError)) throw error;
    const isBound = error.code === 'limit' || (isCut && error.code === 'truncated');
    trial.outcome = isBound && trial.outputBytes > 0 ? 'unfinished' : 'fault';
  }
  return trial;
}

/** The formats that make output without a fault. */
export async function tryAllFormats(data: Uint8Array, fileBytes = data.length): Promise<Trial[]> {
  const found: Trial[] = [];
  for (const { id } of registry.formats) {
    const trial = await tryFormat(id, data, fileBytes);
    if (trial.outcome !== 'fault' && trial.outputBytes > 0) found.push(trial);
  }
  return found;
}
