import { NEED_INPUT, type Coding } from '../../../core/coding.ts';
import { Input } from '../../../core/input.ts';
import { MiB } from '../../../core/limits.ts';
import type { Settings } from '../../../core/options.ts';
import type { ByteSource } from '../../../core/parallel.ts';
import { decode } from '../decode.ts';

const SLICE_BYTES = MiB;

/** A stretch of a file, read a slice at a time. Positions, in errors too, count from the start of the file. */
export class SourceInput {
  readonly input: Input;
  private readonly source: ByteSource;
  private readonly end: number;

  constructor(source: ByteSource, start: number, end: number) {
    this.input = new Input(undefined, start);
    this.source = source;
    this.end = end;
  }

  /** Runs `coding`, which reads from `input`, and yields its output in borrowed chunks. */
  async *outputOf(coding: Coding): AsyncGenerator<Uint8Array, void> {
    for (const step of coding) {
      if (step === NEED_INPUT) await this.readMore();
      else if (step instanceof Uint8Array && step.length > 0) yield step;
    }
  }

  async readMore(): Promise<void> {
    const { input } = this;
    const start = input.offset + input.available;
    const end = Math.min(this.end, start + SLICE_BYTES);
    const slice = start < end ? await this.source.read(start, end) : undefined;
    if (slice?.length) input.push(slice);
    else input.ended = true;
  }
}

/** Decodes the frames that lie from `start` to `end`, in borrowed chunks. */
export function decodeSlice(
  source: ByteSource,
  start: number,
  end: number,
  settings: Settings,
): AsyncGenerator<Uint8Array, void> {
  const stretch = new SourceInput(source, start, end);
  return stretch.outputOf(decode(stretch.input, settings));
}
