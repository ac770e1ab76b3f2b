import { MsbWriter } from '../../bits/bit-writer.ts';
import { bigEndian, concatBytes, type OutputBytes } from '../../core/bytes.ts';
import { CodecError } from '../../core/errors.ts';
import { KiB } from '../../core/limits.ts';
import { bytesArgument, optionsArgument } from '../../core/options.ts';
import { Output } from '../../lz/output.ts';
import { HEADER_BYTES, MAX_INPUT_BYTES, VERSION } from './constants.ts';
import { ChainedHistory, DictionaryFinder, sortingFinder, type InputFinder } from './finders.ts';
import { Parser } from './parser.ts';

/**
 * A write sorts all the input so far only while that is small, or at most a few times the write itself. Sorting for
 * every write would make many small ones take quadratic time.
 */
const ALWAYS_SORTED_BYTES = 4 * KiB;
const MOST_SORTED_BYTES_PER_WRITTEN_BYTE = 4;

/** Builds one stream from several writes. After any call, `bytes()` decodes to all that has been written. */
export class LzssCompressor {
  readonly #dictionary: DictionaryFinder;
  readonly #input = new Output();
  readonly #phrases = new Output();
  readonly #bits = new MsbWriter(this.#phrases);
  #history: ChainedHistory | undefined;
  #isBypassed = false;
  #beforeLastWrite: { inputBytes: number; bitCount: number; isBypassed: boolean } | undefined;

  constructor(options: { dictionary?: Uint8Array } = {}) {
    const { dictionary } = optionsArgument(options);
    this.#dictionary = new DictionaryFinder(
      dictionary === undefined ? undefined : bytesArgument('dictionary', dictionary),
    );
  }

  /** The size of the stream so far, header included. */
  get length(): number {
    return HEADER_BYTES + this.#body.end;
  }

  /** The bytes given to `write` so far, which is what the stream decodes to. */
  get bytesWritten(): number {
    return this.#input.end;
  }

  /** The stream holds the input as it is: after `considerBypass`, or because a byte FE or FF was out of reach. */
  get isBypassed(): boolean {
    return this.#isBypassed;
  }

  /** A write that would pass the format's 4 MiB is refused, and changes nothing. */
  write(data: Uint8Array): void {
    const bytes = bytesArgument('data', data);
    const start = this.#input.end;
    if (start + bytes.length > MAX_INPUT_BYTES) {
      throw new CodecError(
        'limit',
        `The input would be ${start + bytes.length} bytes, but LZSS takes at most ${MAX_INPUT_BYTES}`,
      );
    }
    this.#beforeLastWrite = {
      inputBytes: start,
      bitCount: this.#bits.bitCount,
      isBypassed: this.#isBypassed,
    };
    this.#input.append(bytes);
    if (this.#isBypassed || bytes.length === 0) return;
    const all = this.#input.view();
    const parser = new Parser(all, this.#finderFor(all, bytes.length), this.#dictionary, this.#bits);
    this.#isBypassed = !parser.writeFrom(start);
  }

  /** Goes back to how things were before the last write. It works once for each write. */
  revert(): void {
    const before = this.#beforeLastWrite;
    if (!before)
      throw new CodecError('bad-option', 'There is no write to revert: only the last one can be, once');
    this.#rewind(before.inputBytes, before.bitCount, before.isBypassed);
  }

  /** Starts a new stream with the same dictionary. */
  reset(): void {
    this.#rewind(0, 0, false);
  }

  /** Switches to bypass if that is shorter, and returns `isBypassed`. Later writes are then stored too. */
  considerBypass(): boolean {
    return (this.#isBypassed ||= this.#phrases.end > this.#input.end);
  }

  /** A copy of the stream so far. */
  bytes(): OutputBytes {
    return concatBytes([bigEndian(VERSION, 2), [Number(this.#isBypassed)], this.#body.view()]);
  }

  get #body(): Output {
    return this.#isBypassed ? this.#input : this.#phrases;
  }

  #finderFor(all: Uint8Array, writtenBytes: number): InputFinder {
    const mostSortedBytes = Math.max(ALWAYS_SORTED_BYTES, writtenBytes * MOST_SORTED_BYTES_PER_WRITTEN_BYTE);
    return all.length <= mostSortedBytes
      ? sortingFinder(all)
      : (this.#history ??= new ChainedHistory()).finder(all);
  }

  #rewind(inputBytes: number, bitCount: number, isBypassed: boolean): void {
    this.#history?.truncate(this.#input.bytes, inputBytes);
    this.#input.end = inputBytes;
    this.#bits.truncate(bitCount);
    this.#isBypassed = isBypassed;
    this.#beforeLastWrite = undefined;
  }
}
