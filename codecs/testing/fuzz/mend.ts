/**
 * Puts right the checksum or size that a mutation has spoilt, so that other decoders read on to what lies behind it.
 * It knows no format: our errors give the field's place, then the value found and the value wanted. Were we wrong about
 * the content, the mended checksum would be wrong too, and the other decoder would say so.
 */
const FOUND_AND_WANTED =
  /\b(?:is|are|stores?) (0x[\dA-F]+|\d+)\b.*?, but .*?\b(0x[\dA-F]+|\d+)(?: bytes?)?(?:\.|$)/;

const lowestFirst = (start, index) => start + index;
const highestFirst = (start, index, width) => (start + width - 1 - index) ^ 7;

/** Returns whether it changed `bytes`. */
export function mend(bytes, error) {
  const isMendable =
    error?.code === 'checksum' || (error?.code === 'corrupt' && /size|CRC/i.test(error.reason));
  const [, foundText, wantedText] = (isMendable && FOUND_AND_WANTED.exec(error.reason)) || [];
  if (!foundText || error.bitOffset === undefined) return false;
  const [found, wanted] = [BigInt(foundText), BigInt(wantedText)];
  const width = foundText.startsWith('0x') ? 4 * (foundText.length - 2) : (found | wanted).toString(2).length;
  const [foundBits, wantedBits] = [found, wanted].map((value) =>
    [...value.toString(2).padStart(width, '0')].reverse(),
  );
  for (const order of [lowestFirst, highestFirst]) {
    const places = foundBits.map((_, index) => order(error.bitOffset, index, width));
    if (places.some((bit, index) => ((bytes[bit >> 3] >> (bit & 7)) & 1) !== Number(foundBits[index])))
      continue;
    places.forEach(
      (bit, index) => (bytes[bit >> 3] ^= Number(foundBits[index] !== wantedBits[index]) << (bit & 7)),
    );
    return true;
  }
  return false;
}
