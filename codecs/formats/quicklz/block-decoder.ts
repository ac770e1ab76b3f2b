import { readLittleEndian } from '../../core/bytes.ts';
import type { Coding } from '../../core/coding.ts';
import { CodecError, count, cutShort, hex } from '../../core/errors.ts';
import { notice } from '../../core/notices.ts';
import type { Output } from '../../lz/output.ts';
import { tooFarBack } from '../../lz/tokens.ts';
import type { BlockTrace } from '../../structure/trace.ts';
import {
  CONTROL_WORD_BYTES,
  formOf,
  MIN_BODY_BYTES,
  MIN_MATCH_BYTES,
  SLOT_COUNT,
  slotOf,
  TOKENS_PER_CONTROL_WORD,
} from './constants.ts';
import * as parts from './parts.ts';

export interface Packet {
  isStored: boolean;
  level: number;
  start: number;
  bodyStart: number;
  /** As the header gives it, so it may lie beyond the file. */
  end: number;
  decodedBytes: number;
}

const EMPTY_SLOT = -1;

export class BodyReader {
  private at: number;
  /** Level 1 only: the encoder's hash table, and the next output position to enter into it. */
  private readonly slots = new Float64Array(SLOT_COUNT).fill(EMPTY_SLOT);
  private nextToEnter = 0;
  /** From the packet's start on. */
  private readonly file: Uint8Array;
  private readonly fileEnd: number;
  private readonly packet: Packet;
  private readonly output: Output;
  private readonly trace: BlockTrace | undefined;

  constructor(file: Uint8Array, packet: Packet, output: Output, trace?: BlockTrace) {
    this.at = packet.bodyStart;
    this.file = file;
    this.fileEnd = packet.start + file.length;
    this.packet = packet;
    this.output = output;
    this.trace = trace;
  }

  *read(): Coding {
    const { file, packet, output, trace } = this;
    if (packet.isStored) {
      const byteCount = Math.min(packet.end, this.fileEnd) - this.at;
      output.append(file, this.at - packet.start, byteCount);
      trace?.literals(parts.STORED_BYTES, this.at * 8, (this.at + byteCount) * 8, byteCount);
      this.at += byteCount;
    } else {
      while (output.length < packet.decodedBytes) {
        this.readGroup();
        if (output.isDue) yield* output.drain();
      }
    }
    if (packet.end > this.fileEnd) throw this.cutShort();
    trace?.field(parts.PADDING, this.at * 8, packet.end * 8);
    if (this.at < packet.end && packet.end - packet.bodyStart > MIN_BODY_BYTES) {
      const unused = count(packet.end - this.at, 'byte');
      yield notice('size-mismatch', `The decoded size is reached with ${unused} of the packet unused`);
    }
  }

  /** A control word and its tokens. */
  private readGroup(): void {
    const { output, packet, trace } = this;
    const wordBit = this.at * 8;
    const word = this.take(CONTROL_WORD_BYTES);
    trace?.field(parts.CONTROL_WORD, wordBit, this.at * 8, word);
    if (word >>> TOKENS_PER_CONTROL_WORD === 0) {
      throw new CodecError(
        'corrupt',
        `The control word ${hex(word)} lacks its top bit`,
        wordBit + TOKENS_PER_CONTROL_WORD,
      );
    }
    for (let token = 0; token < TOKENS_PER_CONTROL_WORD && output.length < packet.decodedBytes; token++) {
      trace?.openSequence();
      if (((word >>> token) & 1) === 0) {
        const byte = this.take(1);
        output.push(byte);
        trace?.literals(parts.LITERAL, this.at * 8 - 8, this.at * 8, 1, byte);
        if (packet.level === 1) this.enterUpTo(output.length - MIN_MATCH_BYTES);
      } else if (packet.level === 1) {
        this.readSlotMatch();
      } else {
        this.readDistanceMatch();
      }
    }
  }

  private readSlotMatch(): void {
    const { output, trace } = this;
    const bit = this.at * 8;
    const token = this.take(2);
    const slot = token >> 4;
    trace?.field(parts.LENGTH_CODE, bit, bit + 4, token & 15);
    trace?.field(parts.SLOT, bit + 4, bit + 16, slot);
    let length = (token & 15) + 2;
    if ((token & 15) === 0) {
      length = this.take(1);
      trace?.field(parts.LONG_LENGTH, bit + 16, bit + 24, length);
    }
    if (length < MIN_MATCH_BYTES)
      throw new CodecError('corrupt', `The match length is ${length}, but must be at least 3`, bit + 16);
    if (this.slots[slot] === EMPTY_SLOT)
      throw new CodecError('corrupt', `A match names hash slot ${slot}, which is empty`, bit + 4);
    const matchStart = output.length;
    this.copy(matchStart - this.slots[slot], length, bit);
    this.enterUpTo(matchStart);
    this.nextToEnter = output.length;
  }

  private readDistanceMatch(): void {
    const { output, trace } = this;
    const bit = this.at * 8;
    const { byteCount, tag, tagBits, lengthBits, lengthBias } = formOf(
      this.file[this.at - this.packet.start],
    );
    const token = this.take(byteCount);
    const length = ((token >>> tagBits) & ((1 << lengthBits) - 1)) + lengthBias;
    const distance = token >>> (tagBits + lengthBits);
    const distanceBit = bit + tagBits + lengthBits;
    trace?.field(parts.FORM, bit, bit + tagBits, tag);
    if (lengthBits > 0) trace?.field(parts.LENGTH, bit + tagBits, distanceBit, length);
    trace?.field(parts.DISTANCE, distanceBit, this.at * 8, distance);
    if (distance === 0) throw new CodecError('corrupt', 'The distance of a match is 0', distanceBit);
    if (distance > output.length) throw tooFarBack(distance, output.length, distanceBit);
    this.copy(distance, length, bit);
  }

  private copy(distance: number, length: number, tokenBit: number): void {
    const { decodedBytes } = this.packet;
    if (this.output.length + length > decodedBytes) {
      throw new CodecError(
        'corrupt',
        `A match of ${length} bytes passes the decoded size of ${decodedBytes}`,
        tokenBit,
      );
    }
    this.output.copyMatch(distance, length);
    this.trace?.closeSequence(length, distance);
  }

  private enterUpTo(lastPosition: number): void {
    for (; this.nextToEnter <= lastPosition; this.nextToEnter++) {
      this.slots[slotOf(this.output.bytes, this.nextToEnter)] = this.nextToEnter;
    }
  }

  private take(byteCount: number): number {
    const { at, packet } = this;
    if (at + byteCount > packet.end) {
      const reason = `The packet ends after ${this.output.length} of its ${packet.decodedBytes} decoded bytes`;
      throw new CodecError('corrupt', reason, at * 8);
    }
    if (at + byteCount > this.fileEnd) throw this.cutShort();
    this.at += byteCount;
    return readLittleEndian(this.file, at - packet.start, byteCount);
  }

  private cutShort(): CodecError {
    return cutShort(`inside a packet of ${this.packet.end - this.packet.start} bytes`, this.fileEnd * 8);
  }
}
