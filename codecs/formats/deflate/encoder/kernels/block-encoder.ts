/** Writes one block in whichever of the three types is smallest, RFC 1951 §3.2.3 to §3.2.7. */
import {
  finishBits,
  pending,
  pendingBits,
  position,
  resumeBits,
  startBits,
  writeBits,
} from '../../../../entropy/kernels/bit-writer.ts';
import { codeLengthOf } from '../../../../entropy/kernels/huffman-code.ts';
import {
  codedBits,
  codeOf,
  DISTANCE_CODE_OFFSET,
  DYNAMIC_CODES,
  FIXED_CODES,
  planDynamicCodes,
  writeDynamicCodes,
} from './codes.ts';
import { DISTANCE_COUNTS } from './layout.ts';
import { planSmoothCodes } from './smoothing.ts';
import {
  DISTANCE_SYMBOL_COUNT,
  distanceExtraBits,
  END_OF_BLOCK,
  HEAD_COUNT,
  headOf,
  literalExtraBits,
  slotOf,
  symbolOfHead,
} from './tokens.ts';

const STORED: u32 = 0;
const FIXED: u32 = 1;
const DYNAMIC: u32 = 2;
const LARGEST_STORED_BYTES: usize = 65535;
/** LEN and NLEN. */
const STORED_HEADER_BITS: u32 = 32;

/** For each head, two u32: its code with the extra bits after it, and how many bits that is. */
const HEAD_CODES = memory.data(8 * HEAD_COUNT, 8);
/**
 * For each distance slot: a u32 that gives the code and its extra bits when the distance less one, shifted past the
 * code, is added to it; a byte for the code's length; and a byte for that with the extra bits. Slot 0 writes nothing.
 */
const SLOT_CODES = memory.data(8 * DISTANCE_COUNTS, 8);

let isSmoothing = false;

/** Once for each job. Smoothing makes a block's codes seven times over. */
export function setSmoothing(isOn: bool): void {
  isSmoothing = isOn;
}

function tabulateCodes(codes: usize): void {
  for (let head: u32 = 0; head < HEAD_COUNT; head++) {
    const symbol = symbolOfHead(head);
    const codeBits = codeLengthOf(codes, symbol);
    const extraBits = literalExtraBits(symbol);
    store<u32>(head << 3, codeOf(codes, symbol) | ((head & ((1 << extraBits) - 1)) << codeBits), HEAD_CODES);
    store<u32>(head << 3, codeBits + extraBits, HEAD_CODES + 4);
  }
  let base: u32 = 0;
  for (let symbol: u32 = 0; symbol < DISTANCE_SYMBOL_COUNT; symbol++) {
    const entry = SLOT_CODES + ((symbol + 1) << 3);
    const codeBits = codeLengthOf(codes + DISTANCE_CODE_OFFSET, symbol);
    store<u32>(entry, codeOf(codes + DISTANCE_CODE_OFFSET, symbol) - (base << codeBits));
    store<u8>(entry, codeBits, 4);
    store<u8>(entry, codeBits + distanceExtraBits(symbol), 5);
    base += 1 << distanceExtraBits(symbol);
  }
}

/** A token takes at most 48 bits, so each is one store, and literals and matches share a path without a branch. */
function writeTokens(tokens: usize, tokensEnd: usize): void {
  let output = position;
  let bits = pending;
  let bitCount = u64(pendingBits);
  for (let address = tokens; address < tokensEnd; address += 4) {
    const token = load<u32>(address);
    const head = headOf(token) << 3;
    const slot = slotOf(token) << 3;
    bits |= u64(load<u32>(head, HEAD_CODES)) << bitCount;
    bitCount += u64(load<u32>(head, HEAD_CODES + 4));
    const distanceCode: u32 = load<u32>(slot, SLOT_CODES) + ((token >> 16) << load<u8>(slot, SLOT_CODES + 4));
    bits |= u64(distanceCode) << bitCount;
    bitCount += u64(load<u8>(slot, SLOT_CODES + 5));
    store<u64>(output, bits);
    output += usize(bitCount >> 3);
    bits >>= bitCount & 56;
    bitCount &= 7;
  }
  resumeBits(output, bits, u32(bitCount));
}

/** As many stored blocks as it takes, and one if there are no bytes. */
export function writeStored(start: usize, end: usize, isFinal: bool): void {
  do {
    const byteCount = min(end - start, LARGEST_STORED_BYTES);
    writeBits(u32(isFinal && start + byteCount == end) | (STORED << 1), 3);
    const output = finishBits();
    store<u16>(output, byteCount);
    store<u16>(output, ~byteCount, 2);
    memory.copy(output + 4, start, byteCount);
    startBits(output + 4 + byteCount);
    start += byteCount;
  } while (start < end);
}

function storedBits(byteCount: usize): u32 {
  const laterBlocks = u32((max<usize>(byteCount, 1) - 1) / LARGEST_STORED_BYTES);
  const padding = (5 - pendingBits) & 7;
  return padding + STORED_HEADER_BITS + laterBlocks * (8 + STORED_HEADER_BITS) + 8 * u32(byteCount);
}

/** `counts` are those of the tokens, which make the bytes from `start` up to `end`. */
export function writeBlock(
  counts: usize,
  tokens: usize,
  tokensEnd: usize,
  start: usize,
  end: usize,
  isFinal: bool,
): void {
  const dynamicBits = isSmoothing
    ? planSmoothCodes(counts)
    : planDynamicCodes(counts) + codedBits(DYNAMIC_CODES, counts);
  const fixedBits = codedBits(FIXED_CODES, counts);
  if (storedBits(end - start) < min(dynamicBits, fixedBits)) {
    writeStored(start, end, isFinal);
    return;
  }
  const isDynamic = dynamicBits < fixedBits;
  const codes = isDynamic ? DYNAMIC_CODES : FIXED_CODES;
  writeBits(u32(isFinal) | ((isDynamic ? DYNAMIC : FIXED) << 1), 3);
  if (isDynamic) writeDynamicCodes();
  tabulateCodes(codes);
  writeTokens(tokens, tokensEnd);
  writeBits(codeOf(codes, END_OF_BLOCK), codeLengthOf(codes, END_OF_BLOCK));
}
