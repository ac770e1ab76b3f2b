/**
 * Repeat offsets without a branch, RFC 8878 §3.1.1.5: on structured data, whether a sequence repeats an offset is
 * unpredictable. The three offsets lie in a vector, latest first, with the sequence's Offset_Value in the fourth lane.
 * Every case is then one shuffle and one addition, both looked up.
 */
const LATEST = 0;
const SECOND = 1;
const THIRD = 2;
const OFFSET_VALUE: u8 = 3;
/** From here up, an Offset_Value is a new offset plus 3. */
const FIRST_NEW_VALUE: u32 = 4;

const RULE_BYTES = 32;
const RULE_ADDEND = 16;
/** By Offset_Value up to FIRST_NEW_VALUE, and then by whether the sequence lacks literals. */
const RULES = memory.data((FIRST_NEW_VALUE + 1) * 2 * RULE_BYTES, 16);

function defineRule(
  value: u32,
  lacksLiterals: bool,
  latest: i32,
  second: i32,
  third: i32,
  addend: i32 = 0,
): void {
  const rule = RULES + (value * 2 + u32(lacksLiterals)) * RULE_BYTES;
  for (let byte = 0; byte < 4; byte++) {
    store<u8>(rule + byte, latest * 4 + byte);
    store<u8>(rule + byte, second * 4 + byte, 4);
    store<u8>(rule + byte, third * 4 + byte, 8);
  }
  store<i32>(rule, addend, RULE_ADDEND);
}

defineRule(1, false, LATEST, SECOND, THIRD);
defineRule(2, false, SECOND, LATEST, THIRD);
defineRule(3, false, THIRD, LATEST, SECOND);
defineRule(1, true, SECOND, LATEST, THIRD);
defineRule(2, true, THIRD, LATEST, SECOND);
defineRule(3, true, LATEST, LATEST, SECOND, -1);
defineRule(FIRST_NEW_VALUE, false, OFFSET_VALUE, LATEST, SECOND, -3);
defineRule(FIRST_NEW_VALUE, true, OFFSET_VALUE, LATEST, SECOND, -3);

/** The repeat offsets after a sequence. The first is the offset that the sequence uses. */
// @inline
export function updateRepeatOffsets(offsets: v128, offsetValue: u32, literalLength: u32): v128 {
  const rule = (min(offsetValue, FIRST_NEW_VALUE) * 2 + u32(literalLength == 0)) * RULE_BYTES;
  const sources = i32x4.replace_lane(offsets, OFFSET_VALUE, offsetValue);
  return i32x4.add(i8x16.swizzle(sources, v128.load(rule, RULES)), v128.load(rule, RULES + RULE_ADDEND));
}
