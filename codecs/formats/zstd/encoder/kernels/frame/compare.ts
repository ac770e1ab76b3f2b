/** Whether two stretches of memory hold the same bytes. */
export function areBytesEqual(first: usize, second: usize, byteCount: usize): bool {
  // Differences are gathered and tested once at the end, so that the loop has no branch on the data.
  let differences = i32x4.splat(0);
  let done: usize = 0;
  for (; done + 32 <= byteCount; done += 32) {
    const low = v128.xor(v128.load(first + done), v128.load(second + done));
    const high = v128.xor(v128.load(first + done, 16), v128.load(second + done, 16));
    differences = v128.or(differences, v128.or(low, high));
  }
  for (; done < byteCount; done++) {
    if (load<u8>(first + done) != load<u8>(second + done)) return false;
  }
  return !v128.any_true(differences);
}
