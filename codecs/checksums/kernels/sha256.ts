/** SHA-256, FIPS 180-4 §6.2. */
const ROUND_CONSTANTS = memory.data(64 * 4, 4);
const FIRST_STATE = memory.data(8 * 4, 4);
const SCHEDULE = memory.data(64 * 4, 4);

function fractionBits(root: f64): u32 {
  return <u32>((root - floor(root)) * 4294967296);
}

/** §4.2.2 and §5.3.3: the constants come from the cube and square roots of the first primes. */
export function prepareSha256(): void {
  for (let candidate = 2, count = 0; count < 64; candidate++) {
    let divisor = 2;
    while (candidate % divisor !== 0) divisor++;
    if (divisor < candidate) continue;
    if (count < 8) store<u32>(FIRST_STATE + count * 4, fractionBits(sqrt(<f64>candidate)));
    store<u32>(ROUND_CONSTANTS + count++ * 4, fractionBits(Math.cbrt(<f64>candidate)));
  }
}

export function startSha256(state: usize): void {
  memory.copy(state, FIRST_STATE, 32);
}

/** Takes one block of 64 bytes into the eight words at `state`. */
export function addSha256Block(state: usize, block: usize): void {
  for (let offset: usize = 0; offset < 64; offset += 4) {
    store<u32>(SCHEDULE + offset, bswap<u32>(load<u32>(block + offset)));
  }
  for (let word = SCHEDULE + 64; word < SCHEDULE + 256; word += 4) {
    const far = load<u32>(word - 15 * 4);
    const near = load<u32>(word - 2 * 4);
    const mixed =
      (rotr(far, 7) ^ rotr(far, 18) ^ (far >> 3)) + (rotr(near, 17) ^ rotr(near, 19) ^ (near >> 10));
    store<u32>(word, mixed + load<u32>(word - 16 * 4) + load<u32>(word - 7 * 4));
  }
  let a = load<u32>(state);
  let b = load<u32>(state, 4);
  let c = load<u32>(state, 8);
  let d = load<u32>(state, 12);
  let e = load<u32>(state, 16);
  let f = load<u32>(state, 20);
  let g = load<u32>(state, 24);
  let h = load<u32>(state, 28);
  for (let offset: usize = 0; offset < 256; offset += 4) {
    const input = load<u32>(ROUND_CONSTANTS + offset) + load<u32>(SCHEDULE + offset);
    const first = h + input + (g ^ (e & (f ^ g))) + (rotr(e, 6) ^ rotr(e, 11) ^ rotr(e, 25));
    const second = (rotr(a, 2) ^ rotr(a, 13) ^ rotr(a, 22)) + ((a & b) | (c & (a | b)));
    h = g;
    g = f;
    f = e;
    e = d + first;
    d = c;
    c = b;
    b = a;
    a = first + second;
  }
  v128.store(state, i32x4.add(v128.load(state), i32x4(a, b, c, d)));
  v128.store(state, i32x4.add(v128.load(state, 16), i32x4(e, f, g, h)), 16);
}
