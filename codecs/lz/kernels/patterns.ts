/** For a match that is nearer than 16 bytes, and so repeats a short pattern: one shuffle fills a vector with it. */
const LANES = memory.data(16 * 16, 16);
const STRIDES = memory.data(16);
for (let distance = 1; distance < 16; distance++) {
  for (let lane = 0; lane < 16; lane++) store<u8>(LANES + distance * 16 + lane, lane % distance);
  store<u8>(STRIDES + distance, 16 - (16 % distance));
}

/** The `distance` bytes before `target`, repeated. */
// @inline
export function patternBefore(target: usize, distance: usize): v128 {
  return i8x16.swizzle(v128.load(target - distance), v128.load(distance << 4, LANES));
}

/** The whole patterns in a vector, in bytes: how far apart to store it. */
// @inline
export function patternStride(distance: usize): usize {
  return usize(load<u8>(distance, STRIDES));
}
