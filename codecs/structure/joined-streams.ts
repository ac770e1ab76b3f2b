/**
 * What follows the end of a stream: nothing, bytes to ignore, or a gap and another stream, as in a log that was
 * appended to after a crash. With `recover` the next stream is decoded; without, the notice says where it starts.
 */
import type { Coder } from '../core/coder.ts';
import type { Coding } from '../core/coding.ts';
import { CodecError, count, TrailingBytesError } from '../core/errors.ts';
import { Input } from '../core/input.ts';
import { KiB, MiB } from '../core/limits.ts';
import { notice, type NoticeStep } from '../core/notices.ts';
import type { Settings } from '../core/options.ts';
import { SKIPPED_BYTES } from './common-parts.ts';
import { ignoreTrailingBytes } from './trailing-bytes.ts';

const PIECE_BYTES = 64 * KiB;
const TRIAL_INPUT_BYTES = 256 * KiB;
const TRIAL_OUTPUT_BYTES = MiB;
/** Noise does not decode for this long, though it may for a few bytes. */
const CONVINCING_BYTES = 64;
/** A separator or a length between two streams is no longer than this; a longer gap may have held content. */
const LONGEST_SEPARATOR_BYTES = 8;
/** A stream with no magic may itself begin with this many blank bytes. */
const MOST_BLANK_FIRST_BYTES = 4;
/** Enough for the longest magic, so that none is missed at the end of a piece. */
const OVERLAP_BYTES = 16;

export interface StreamKind {
  /** As in "another gzip member". */
  name: string;
  /** With none, a stream is looked for only after blank bytes. */
  magics: readonly (readonly number[])[];
}

export interface Gap {
  start: number;
  end: number;
  isBlank: boolean;
}

interface Search {
  kind: StreamKind;
  decodeStream: Coder;
  settings: Settings;
}

export function isBlankByte(byte: number): boolean {
  return byte === 0 || byte === 0x0a || byte === 0x0d || byte === 0x20;
}

/**
 * `decodeStream` must be able to start anywhere in a file, and must leave `input` at the first byte that is not its
 * own, whether it returns there or throws a `TrailingBytesError`.
 */
export function joinedStreams(kind: StreamKind, decodeStream: Coder): Coder {
  return function* (input, settings, trace) {
    const recovers = settings.recover === true;
    // A decoder of one part of a file is told how much output came before it.
    const output = { byteCount: Number(settings.earlierOutputBytes ?? 0) };
    for (;;) {
      const decoding = decodeStream(input, settings, trace);
      yield* recovers ? untilTrailingBytes(decoding, output) : decoding;
      if (!recovers) yield { kind: 'data-end', offset: input.offset };
      if (yield* input.atEnd()) return;

      const { hasStream, isZeros, ...gap } = yield* passGap(input, { kind, decodeStream, settings });
      if (hasStream && recovers) {
        trace?.field(SKIPPED_BYTES, gap.start * 8, gap.end * 8);
        yield describeGap(kind.name, gap, output.byteCount);
        continue;
      }
      while (yield* input.fill(1)) input.skip(input.available);
      const { start } = gap;
      const advice = ` They hold another ${kind.name} at byte ${gap.end}: turn on the recover option to read it.`;
      return yield* ignoreTrailingBytes(
        {
          start,
          end: input.offset,
          after: `the compressed data, from byte ${start}.${hasStream ? advice : ''}`,
          amount: isZeros && !hasStream ? `${count(gap.end - start, 'byte')} of zero padding` : undefined,
          nextStream: hasStream ? gap.end : undefined,
        },
        trace,
      );
    }
  };
}

/** The notice for reading on after `gap`, when `outputOffset` bytes have been decoded. */
export function describeGap(name: string, { start, end, isBlank }: Gap, outputOffset: number): NoticeStep {
  const fields = { startBit: start * 8, endBit: end * 8, nextStreamBit: end * 8, outputOffset };
  const next = `another ${name} at byte ${end}, whose content follows at offset ${outputOffset} of the output.`;
  if (end === start) return notice('joined-streams', `Read on into ${next}`, fields);
  const skipped = `Skipped ${count(end - start, isBlank ? 'blank byte' : 'byte')} from byte ${start} to reach ${next}`;
  return isBlank || end - start <= LONGEST_SEPARATOR_BYTES
    ? notice('joined-streams', skipped, fields)
    : notice('lost-data', `${skipped} Whatever the skipped bytes held is missing there.`, fields);
}

function* untilTrailingBytes(decoding: Coding, output: { byteCount: number }): Coding {
  try {
    for (const step of decoding) {
      if (step instanceof Uint8Array) output.byteCount += step.length;
      yield step;
    }
  } catch (error) {
    if (!(error instanceof TrailingBytesError)) throw error;
  }
}

/** Consumes the bytes before the next stream. Without `recover` it gives up after one piece that is not blank. */
function* passGap(input: Input, search: Search): Coding<Gap & { hasStream: boolean; isZeros: boolean }> {
  const { magics } = search.kind;
  const start = input.offset;
  const firstBytes = new Uint8Array(256);
  for (const [first] of magics) firstBytes[first] = 1;
  let isBlank = true;
  let isZeros = true;
  const gap = (hasStream: boolean) => ({ start, end: input.offset, isBlank, isZeros, hasStream });

  // The first piece is small, since a file of many streams has many short gaps.
  for (let pieceBytes = OVERLAP_BYTES; yield* input.fill(1); pieceBytes = PIECE_BYTES) {
    if (!isBlank && magics.length === 0) break;
    yield* input.fill(pieceBytes + OVERLAP_BYTES);
    const piece = input.peek(pieceBytes + OVERLAP_BYTES);
    const pieceStart = input.offset;
    const length = Math.min(piece.length, pieceBytes);
    for (let at = 0; at < length; at++) {
      const byte = piece[at];
      const isCandidate =
        magics.length === 0
          ? isBlank && !isBlankRun(piece, at)
          : firstBytes[byte] === 1 &&
            magics.some((magic) => magic.every((each, index) => piece[at + index] === each));
      if (isCandidate) {
        input.skip(pieceStart + at - input.offset);
        // A magic after padding is no accident, so a fault in that stream is to be reported, not ignored.
        if ((isBlank && magics.length > 0) || (yield* passesTrial(input, search))) return gap(true);
      }
      isZeros &&= byte === 0;
      isBlank &&= isBlankByte(byte);
    }
    input.skip(pieceStart + length - input.offset);
    if (!isBlank && pieceBytes === PIECE_BYTES && search.settings.recover !== true) break;
  }
  return gap(false);
}

function isBlankRun(bytes: Uint8Array, start: number): boolean {
  const end = Math.min(bytes.length, start + MOST_BLANK_FIRST_BYTES + 1);
  for (let at = start; at < end; at++) if (!isBlankByte(bytes[at])) return false;
  return true;
}

/** Whether the next bytes decode, which they must do for longer where there is less of a magic to go by. */
function* passesTrial(input: Input, { kind, decodeStream, settings }: Search): Coding<boolean> {
  const hasMore = yield* input.fill(TRIAL_INPUT_BYTES);
  const bytes = input.peek(TRIAL_INPUT_BYTES);
  const trial = Input.of(bytes, input.offset);
  const magicBytes = kind.magics[0]?.length ?? 0;
  // The caller hears of a frame when it is really decoded.
  const trialSettings = { ...settings, onSkippableFrame: undefined };
  let outputBytes = 0;
  try {
    // A short stream with no magic is believed if more streams, or nothing, follow it.
    do {
      for (const step of untilTrailingBytes(decodeStream(trial, trialSettings), { byteCount: 0 })) {
        if (step instanceof Uint8Array) outputBytes += step.length;
        else if (step.kind === 'load') yield step;
        if (outputBytes > TRIAL_OUTPUT_BYTES) return true;
      }
      if (magicBytes > 0 || trial.offset - input.offset >= CONVINCING_BYTES) break;
      while (trial.available > 0 && isBlankByte(trial.peek(1)[0])) trial.skip(1);
    } while (trial.available > 0);
    return magicBytes > 0 || outputBytes > 0;
  } catch (error) {
    if (!(error instanceof CodecError)) throw error;
    const isCut = error.code === 'truncated';
    if (magicBytes > 2) return outputBytes > 0 || (isCut && hasMore) || error.code === 'dictionary';
    // Without a magic, noise can pass for a long stored block, but that does not expand.
    return isCut && bytes.length >= CONVINCING_BYTES && outputBytes > (magicBytes > 0 ? 0 : bytes.length);
  }
}
