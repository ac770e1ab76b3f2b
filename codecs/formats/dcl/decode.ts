/** "Explode": a two-byte header, then tokens in a bit stream that fills each byte from its lowest bit. */
import { BitReader } from '../../bits/bit-reader.ts';
import type { Coding } from '../../core/coding.ts';
import { CodecError, cutShort } from '../../core/errors.ts';
import type { Input } from '../../core/input.ts';
import { WHOLE_INPUT_LIMITS } from '../../core/limits.ts';
import type { Settings } from '../../core/options.ts';
import type { Output } from '../../lz/output.ts';
import { decodeTokens, tooFarBack } from '../../lz/tokens.ts';
import { BYTE_PADDING } from '../../structure/common-parts.ts';
import { joinedStreams } from '../../structure/joined-streams.ts';
import type { BlockTrace, Trace } from '../../structure/trace.ts';
import {
  DISTANCE_CODE,
  END_LENGTH,
  LENGTH_BASES,
  LENGTH_CODE,
  LENGTH_EXTRA_BITS,
  LITERAL_CODE,
  lowDistanceBits,
  windowBytesOf,
} from './codes.ts';
import * as parts from './parts.ts';

const HEADER_BITS = 16;
const HEADERS = [0, 1].flatMap((mode) => [4, 5, 6].map((windowCode) => [mode, windowCode]));
const UNFINISHED = 'the tokens, before the end code';

export const decode = joinedStreams({ name: 'DCL stream', magics: HEADERS }, decodeStream);

function* decodeStream(input: Input, settings: Settings, trace?: Trace): Coding {
  const start = input.bitOffset;
  const file = yield* input.peekAll(WHOLE_INPUT_LIMITS.decode, 'PKWARE DCL');
  if (file.length * 8 < HEADER_BITS) throw cutShort('inside the two-byte header', start + file.length * 8);
  const [mode, windowCode] = file;
  trace?.open(parts.HEADER);
  trace?.field(parts.MODE, start, start + 8, mode);
  trace?.field(parts.WINDOW, start + 8, start + HEADER_BITS, windowCode);
  trace?.close();
  if (mode > 1) {
    throw new CodecError(
      'corrupt',
      `The header's mode is ${mode}, but must be 0 (binary) or 1 (ASCII)`,
      start,
    );
  }
  if (windowCode < 4 || windowCode > 6) {
    const reason = `The window code is ${windowCode}, but must be 4, 5 or 6 (a dictionary of 1024, 2048 or 4096 bytes)`;
    throw new CodecError('corrupt', reason, start + 8);
  }
  const startBit = start + HEADER_BITS;
  const body = file.subarray(HEADER_BITS / 8);
  trace?.startHistory();
  const end = yield* decodeTokens(
    {
      type: parts.TOKENS,
      variant: mode === 1 ? 'ASCII' : 'binary',
      startBit,
      windowBytes: windowBytesOf(windowCode),
      decode: (output, block) =>
        readTokens(new BitReader(body, startBit), mode === 1, windowCode, output, block),
    },
    settings,
    trace,
  );
  input.skip(end - input.offset);
}

/** Returns where the stream ends, in bytes. */
function* readTokens(
  bits: BitReader,
  isAscii: boolean,
  windowCode: number,
  output: Output,
  trace?: BlockTrace,
): Coding<number> {
  const literalTable = isAscii ? trace?.table(parts.LITERAL_TABLE) : undefined;
  const lengthTable = trace?.table(parts.LENGTH_TABLE) ?? 0;
  const distanceTable = trace?.table(parts.DISTANCE_TABLE) ?? 0;
  for (;;) {
    if (output.isDue) yield* output.drain();
    const startBit = bits.bitOffset;
    if (bits.read(1, UNFINISHED) === 0) {
      const byte = isAscii ? LITERAL_CODE.read(bits, UNFINISHED) : bits.read(8, UNFINISHED);
      output.push(byte);
      trace?.openSequence();
      trace?.literals(
        parts.LITERAL,
        startBit,
        bits.bitOffset,
        1,
        byte,
        literalTable === undefined ? undefined : literalTable + byte,
      );
      continue;
    }
    const lengthSymbol = LENGTH_CODE.read(bits, UNFINISHED);
    const extraBit = bits.bitOffset;
    const extra = bits.read(LENGTH_EXTRA_BITS[lengthSymbol], UNFINISHED);
    const length = LENGTH_BASES[lengthSymbol] + extra;
    const distanceBit = bits.bitOffset;
    if (length === END_LENGTH) {
      const end = Math.ceil(distanceBit / 8);
      trace?.openSequence();
      trace?.closeSequence(0, 0);
      trace?.field(parts.END_CODE, startBit, distanceBit, length, lengthTable + lengthSymbol);
      trace?.field(BYTE_PADDING, distanceBit, end * 8);
      return end;
    }
    const distanceSymbol = DISTANCE_CODE.read(bits, UNFINISHED);
    const lowBitCount = lowDistanceBits(length, windowCode);
    const low = bits.read(lowBitCount, UNFINISHED);
    const distance = (distanceSymbol << lowBitCount) + low + 1;
    if (trace) {
      const lowBit = bits.bitOffset - lowBitCount;
      trace.openSequence();
      trace.field(parts.MATCH_FLAG, startBit, startBit + 1, 1);
      trace.field(parts.LENGTH_SYMBOL, startBit + 1, extraBit, lengthSymbol, lengthTable + lengthSymbol);
      if (distanceBit > extraBit) trace.field(parts.LENGTH_EXTRA, extraBit, distanceBit, extra);
      trace.field(parts.DISTANCE_SYMBOL, distanceBit, lowBit, distanceSymbol, distanceTable + distanceSymbol);
      trace.field(parts.DISTANCE_LOW, lowBit, bits.bitOffset, low);
    }
    if (distance > output.length) throw tooFarBack(distance, output.length, distanceBit);
    output.copyMatch(distance, length);
    trace?.closeSequence(length, distance);
  }
}
