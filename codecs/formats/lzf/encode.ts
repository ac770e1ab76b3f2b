/**
 * A greedy parse with one candidate for each hash of three bytes. The hash, the length cap and the positions entered
 * after a match are those that give LibLZF 3.6's own bytes.
 */
import { bigEndian, concatBytes } from '../../core/bytes.ts';
import type { Coding } from '../../core/coding.ts';
import type { Input } from '../../core/input.ts';
import { WHOLE_INPUT_LIMITS } from '../../core/limits.ts';
import type { Settings } from '../../core/options.ts';
import { commonLength } from '../../lz/match.ts';
import { Output } from '../../lz/output.ts';
import {
  COMPRESSED_TYPE,
  LENGTH_BIAS,
  LONG_LENGTH_CODE,
  MAX_DISTANCE,
  MAX_LITERAL_RUN,
  MAX_MATCH_BYTES,
  SIGNATURE,
  STORED_TYPE,
} from './constants.ts';

const SLOT_COUNT = 65_536;
const MIN_MATCH_BYTES = 3;
/** The container stores a block that compression shrinks by less. */
const MIN_SAVED_BYTES = 4;

export function* encodeRaw(input: Input): Coding {
  const data = yield* input.readAll(WHOLE_INPUT_LIMITS.encode, 'A raw LZF block');
  const output = new Output();
  writeBlock(data, new Int32Array(SLOT_COUNT), output);
  yield output.view();
}

export function* encode(input: Input, settings: Settings): Coding {
  const blockBytes = settings.blockSize as number;
  const slots = new Int32Array(SLOT_COUNT);
  const output = new Output();
  for (;;) {
    yield* input.fillOrFlush(blockBytes);
    const data = input.take(blockBytes);
    if (data.length === 0) {
      if (input.ended) return;
      input.flushRequested = false;
      continue;
    }
    output.end = 0;
    writeBlock(data, slots.fill(0), output);
    const size = bigEndian(data.length, 2);
    const isStored = output.end > data.length - MIN_SAVED_BYTES;
    yield concatBytes(
      isStored
        ? [SIGNATURE, [STORED_TYPE], size]
        : [SIGNATURE, [COMPRESSED_TYPE], bigEndian(output.end, 2), size],
    );
    yield isStored ? data : output.view();
  }
}

function writeBlock(data: Uint8Array, slots: Int32Array, output: Output): void {
  const searchEnd = data.length - 2;
  let literalStart = 0;
  for (let position = 0; position < searchEnd;) {
    const slot = slotOf(data, position);
    const source = slots[slot];
    slots[slot] = position;
    const isInReach = source > 0 && position - source <= MAX_DISTANCE;
    const length = isInReach
      ? commonLength(data, source, data, position, lengthCap(searchEnd - position))
      : 0;
    if (length < MIN_MATCH_BYTES) {
      position++;
      continue;
    }
    writeLiterals(data, literalStart, position, output);
    const lengthCode = Math.min(length - LENGTH_BIAS, LONG_LENGTH_CODE);
    const distanceCode = position - source - 1;
    output.push((lengthCode << 5) | (distanceCode >> 8));
    if (lengthCode === LONG_LENGTH_CODE) output.push(length - LENGTH_BIAS - LONG_LENGTH_CODE);
    output.push(distanceCode & 0xff);
    literalStart = position += length;
    if (position >= searchEnd) break;
    slots[slotOf(data, position - 2)] = position - 2;
    slots[slotOf(data, position - 1)] = position - 1;
  }
  writeLiterals(data, literalStart, data.length, output);
}

/** Two more bytes follow `searchBytes`, so none of these passes the end of the input. */
function lengthCap(searchBytes: number): number {
  if (searchBytes === 17 || searchBytes === 18) return 19;
  return Math.max(MIN_MATCH_BYTES, Math.min(MAX_MATCH_BYTES, searchBytes));
}

function slotOf(data: Uint8Array, at: number): number {
  return (((data[at] << 8) | data[at + 1]) - 5 * ((data[at + 1] << 8) | data[at + 2])) & (SLOT_COUNT - 1);
}

function writeLiterals(data: Uint8Array, start: number, end: number, output: Output): void {
  for (let at = start; at < end; at += MAX_LITERAL_RUN) {
    const runBytes = Math.min(MAX_LITERAL_RUN, end - at);
    output.push(runBytes - 1);
    output.append(data, at, runBytes);
  }
}
