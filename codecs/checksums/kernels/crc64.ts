/** The CRC-64 of xz (ECMA-182), lowest bit first. */
const POLYNOMIAL: u64 = ((<u64>0xc96c5795) << 32) | (<u64>0xd7870f42);
const SLICE_BYTES: usize = 256 * 8;

/** Fills CRC64_TABLE_BYTES. Slice `n` holds the remainder of each byte when `n` zero bytes follow it. */
export function buildCrc64Table(table: usize): void {
  for (let offset: usize = 0; offset < 8 * SLICE_BYTES; offset += 8) {
    let remainder = offset < SLICE_BYTES ? <u64>offset / 8 : load<u64>(table + offset - SLICE_BYTES);
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >> 1) ^ (remainder & 1 ? POLYNOMIAL : 0);
    store<u64>(table + offset, remainder);
  }
}

/** The remainder of four bytes, the last of which is looked up in the slice at `slices`. */
// @inline
function remainderOf(slices: usize, word: u32): u64 {
  return (
    load<u64>(slices + ((word & 0xff) << 3), 3 * SLICE_BYTES) ^
    load<u64>(slices + ((word >> 5) & 0x7f8), 2 * SLICE_BYTES) ^
    (load<u64>(slices + ((word >> 13) & 0x7f8), SLICE_BYTES) ^ load<u64>(slices + ((word >> 24) << 3)))
  );
}

/** `crc` is the finished value of the bytes so far, and 0 for none. */
// @inline
export function updateCrc64(table: usize, crc: u64, start: usize, end: usize): u64 {
  let remainder = ~crc;
  let position = start;
  for (; position + 8 <= end; position += 8) {
    const word = load<u64>(position) ^ remainder;
    remainder = remainderOf(table + 4 * SLICE_BYTES, <u32>word) ^ remainderOf(table, <u32>(word >> 32));
  }
  for (; position < end; position++) {
    remainder = (remainder >> 8) ^ load<u64>(table + ((((<u32>remainder) ^ load<u8>(position)) & 0xff) << 3));
  }
  return ~remainder;
}
