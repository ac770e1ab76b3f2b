/** The three settings of the model, which one byte holds as (pb × 5 + lp) × 9 + lc. */
export interface Properties {
  /** How many high bits of the byte before, and low bits of the position, pick a literal's probabilities. */
  lc: number;
  lp: number;
  /** How many low bits of the position pick the probabilities of a packet's kind and length. */
  pb: number;
}

export const HIGHEST_PROPERTIES_BYTE = 224;
/** Of lc + lp, in LZMA2 and wherever liblzma reads. */
export const MOST_LITERAL_CONTEXT_BITS = 4;
/** lc 3, lp 0, pb 2: what every preset of xz has, and all that lzip allows. */
export const USUAL_PROPERTIES_BYTE = 0x5d;

export function propertiesOf(byte: number): Properties {
  return { lc: byte % 9, lp: Math.floor(byte / 9) % 5, pb: Math.floor(byte / 45) };
}

export function showProperties(byte: number): string {
  const { lc, lp, pb } = propertiesOf(byte);
  return `${byte} (${byte > HIGHEST_PROPERTIES_BYTE ? 'invalid' : `lc ${lc}, lp ${lp}, pb ${pb}`})`;
}
