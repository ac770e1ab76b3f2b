import type { Input } from '../../core/input.ts';
import { MiB } from '../../core/limits.ts';
import type { ByteSource } from '../../core/parallel.ts';

/** Gives a waiting coder the next bytes of a file, and ends its input on reaching `end`. */
export async function feed(
  input: Input,
  source: ByteSource,
  end: number = source.size,
  byteCount: number = MiB,
  lifetime?: 'until-next-read',
): Promise<void> {
  const start = input.offset + input.available;
  const chunk = await source.read(start, Math.min(start + byteCount, end), lifetime);
  input.push(chunk);
  input.ended = chunk.length === 0 || start + chunk.length >= end;
}
