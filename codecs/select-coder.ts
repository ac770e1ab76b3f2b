/** From a caller's options to a loaded coder and its settings. */
import type { Coder } from './core/coder.ts';
import type { Direction } from './core/coding.ts';
import { CodecError, hex } from './core/errors.ts';
import type { FormatDescriptor } from './core/format.ts';
import type { Options, Settings } from './core/options.ts';
import { resolveSettings } from './core/resolve-settings.ts';
import { registry } from './registry.ts';

export interface ReadyCoder {
  coder: Coder;
  settings: Settings;
}

const loaded: Record<Direction, Map<FormatDescriptor, Coder>> = { encode: new Map(), decode: new Map() };

export async function loadCoder(
  format: FormatDescriptor,
  direction: Direction,
  options?: Options,
): Promise<ReadyCoder> {
  const settings = resolveSettings(format, direction, options);
  let coder = loaded[direction].get(format);
  if (!coder) {
    coder = await (direction === 'encode' ? format.loadEncoder() : format.loadDecoder());
    loaded[direction].set(format, coder);
  }
  return { coder, settings };
}

/** The format named in the options, or else the one that `head` starts like. */
export function formatToDecode(head: Uint8Array, options: Options = {}): FormatDescriptor {
  const format = options.format === undefined ? registry.detect(head) : registry.get(options.format);
  if (format) return format;
  if (head.length === 0) throw new CodecError('unknown-format', 'The input is empty, so it has no format', 0);
  const firstBytes = Array.from(head.subarray(0, 4), (byte) => hex(byte, 2).slice(2)).join(' ');
  const reason = `No known format starts with ${firstBytes}. If this is a format without a magic number, name it`;
  throw new CodecError('unknown-format', reason, 0);
}
