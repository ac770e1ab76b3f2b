/** Base-2 logarithms of four positive floats, within 0.001, from the exponent and a polynomial in the mantissa. */
// @inline
export function approximateLog2s(values: v128): v128 {
  const mantissas = v128.or(v128.and(values, i32x4.splat(0x7fffff)), f32x4.splat(1));
  const fractions = f32x4.sub(mantissas, f32x4.splat(1));
  let curve = f32x4.sub(f32x4.splat(0.3179), f32x4.mul(fractions, f32x4.splat(0.0812)));
  curve = f32x4.add(f32x4.splat(-0.6747), f32x4.mul(fractions, curve));
  curve = f32x4.add(f32x4.splat(1.438), f32x4.mul(fractions, curve));
  const exponents = f32x4.convert_i32x4_s(i32x4.sub(i32x4.shr_u(values, 23), i32x4.splat(127)));
  return f32x4.add(exponents, f32x4.mul(fractions, curve));
}

// @inline
export function sumOfLanes(values: v128): f32 {
  const pairs = f32x4.add(values, v128.shuffle<f32>(values, values, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}
