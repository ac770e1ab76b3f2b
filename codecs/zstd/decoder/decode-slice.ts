import { NEED_INPUT, type Coding } from '../../core/coding.ts';
import { Input } from '../../core/input.ts';
import type { Settings } from '../../core/options.ts';
import { slicesOf, type ByteSource } from '../../core/parallel.ts';
import { decode } from './decode.ts';

/** A stretch of a file, read a slice at a time. Positions, in errors too, count from the start of the file. */
export class SourceInput {
  readonly input: Input;
  private readonly slices: AsyncGenerator<Uint8Array, void>;

  constructor(source: ByteSource, start: number, end: number) {
    this.input = new Input(undefined, start);
    this.slices = slicesOf(source, start, end);
  }

  /** Runs `coding`, which reads from `input`, and yields its output in borrowed chunks. */
  async *outputOf(coding: Coding): AsyncGenerator<Uint8Array, void> {
    for (const step of coding) {
      if (step === NEED_INPUT) await this.readMore();
      else if (step instanceof Uint8Array && step.length > 0) yield step;
    }
  }

  async readMore(): Promise<void> {
    const slice = await this.slices.next();
    if (slice.done) this.input.ended = true;
    else this.input.push(slice.value);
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
