/**
 * The CRC-32 of bzip2: polynomial 0x04C11DB7, the highest bit of each byte first. It takes 16 bytes a step. The register
 * and the tables are kept with their bytes swapped, so that little-endian loads line up with them.
 */
const POLYNOMIAL: u32 = 0x04c11db7;
const SLICE_COUNT = 16;
const SLICE_BYTES = 1024;
/** Slice `n` holds the effect of a byte that has `n` more after it. */
const SLICES = memory.data(SLICE_COUNT * SLICE_BYTES, 16);

let hasSlices = false;

// @inline
function addByte(register: u32, byte: u32): u32 {
  return (register >> 8) ^ load<u32>(((register ^ byte) & 255) << 2, SLICES);
}

function buildSlices(): void {
  for (let byte: u32 = 0; byte < 256; byte++) {
    let register = byte << 24;
    for (let bit = 0; bit < 8; bit++) register = (register << 1) ^ ((register >> 31) * POLYNOMIAL);
    store<u32>(SLICES + (byte << 2), bswap<u32>(register));
  }
  for (let entry = SLICES + SLICE_BYTES; entry < SLICES + SLICE_COUNT * SLICE_BYTES; entry += 4) {
    store<u32>(entry, addByte(load<u32>(entry - SLICE_BYTES), 0));
  }
  hasSlices = true;
}

// @inline
function effectOfWord(word: u32, bytesAfter: u32): u32 {
  // One shift and one mask both pick a byte and scale it to the size of an entry.
  const slices = SLICES + bytesAfter * SLICE_BYTES;
  return (
    load<u32>(slices + 3 * SLICE_BYTES + ((word & 255) << 2)) ^
    load<u32>(slices + 2 * SLICE_BYTES + ((word >> 6) & 1020)) ^
    (load<u32>(slices + SLICE_BYTES + ((word >> 14) & 1020)) ^ load<u32>(slices + ((word >> 24) << 2)))
  );
}

/** Extends `crc`, the checksum of the bytes before, which is 0 when there are none. */
export function crc32Msb(crc: u32, start: usize, end: usize): u32 {
  if (!hasSlices) buildSlices();
  let register = bswap<u32>(~crc);
  let address = start;
  for (; address + SLICE_COUNT <= end; address += SLICE_COUNT) {
    // These twelve bytes do not depend on the register, so their lookups need not wait for the step before.
    const later =
      effectOfWord(load<u32>(address, 4), 8) ^
      effectOfWord(load<u32>(address, 8), 4) ^
      effectOfWord(load<u32>(address, 12), 0);
    register = later ^ effectOfWord(load<u32>(address) ^ register, 12);
  }
  for (; address < end; address++) register = addByte(register, load<u8>(address));
  return ~bswap<u32>(register);
}
