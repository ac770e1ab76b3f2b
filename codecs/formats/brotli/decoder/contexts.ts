/** How the two bytes before a literal choose its context, RFC 7932 §7.1. The two shares are joined by OR. */

interface ContextMode {
  name: string;
  ofLast(byte: number): number;
  ofBeforeLast(byte: number): number;
  /** What the bytes before a literal are like in this context. */
  describe(context: number): string;
}

/** A class's place in the list is its number. The last class that has a character takes it. */
const ASCII_CLASSES: [name: string, members: RegExp][] = [
  ['a control character or a byte beyond ASCII', /./s],
  ['a tab or line break', /[\t\n\r]/],
  ['a space', / /],
  ['other punctuation', /[!-~]/],
  ['a quotation mark', /["']/],
  ['%', /%/],
  ['an opening bracket', /[(<[{]/],
  ['a closing bracket', /[)>\]}]/],
  ['a comma, colon or semicolon', /[,:;]/],
  ['a full stop', /\./],
  ['=', /=/],
  ['a digit', /\d/],
  ['a capital vowel', /[AEIOU]/],
  ['a capital consonant', /(?![AEIOU])[A-Z]/],
  ['a small vowel', /[aeiou]/],
  ['a small consonant', /(?![aeiou])[a-z]/],
];
const EARLIER_CLASSES: typeof ASCII_CLASSES = [
  ['a space or control character', /./s],
  ['punctuation', /[!-~]/],
  ['a digit or capital', /[\dA-Z]/],
  ['a small letter', /[a-z]/],
];

function classOf(classes: typeof ASCII_CLASSES, byte: number): number {
  const character = String.fromCharCode(byte);
  return classes.findLastIndex(([, members]) => members.test(character));
}

const SIGNED_STARTS = [0, 1, 16, 64, 128, 192, 240, 255];
const signedClassOf = (byte: number): number => SIGNED_STARTS.findLastIndex((start) => start <= byte);

function nameSignedClass(index: number): string {
  const [first, last] = [SIGNED_STARTS[index], (SIGNED_STARTS[index + 1] ?? 256) - 1];
  return first === last ? `${first}` : `${first}–${last}`;
}

export const CONTEXT_MODES: ContextMode[] = [
  {
    name: 'LSB6',
    ofLast: (byte) => byte & 63,
    ofBeforeLast: () => 0,
    describe: (context) => `after a byte whose low six bits are ${context}`,
  },
  {
    name: 'MSB6',
    ofLast: (byte) => byte >> 2,
    ofBeforeLast: () => 0,
    describe: (context) => `after a byte of ${context * 4}–${context * 4 + 3}`,
  },
  {
    name: 'UTF8',
    ofLast: (byte) => (byte < 0x80 ? 4 * classOf(ASCII_CLASSES, byte) : (byte < 0xc0 ? 0 : 2) + (byte & 1)),
    ofBeforeLast: (byte) => (byte < 0xe0 ? classOf(EARLIER_CLASSES, byte) : 2),
    describe: (context) =>
      context < 4
        ? `after ${ASCII_CLASSES[0][0]}`
        : `after ${EARLIER_CLASSES[context & 3][0]} and then ${ASCII_CLASSES[context >> 2][0]}`,
  },
  {
    name: 'Signed',
    ofLast: (byte) => signedClassOf(byte) << 3,
    ofBeforeLast: signedClassOf,
    describe: (context) =>
      `after a byte of ${nameSignedClass(context & 7)} and then one of ${nameSignedClass(context >> 3)}`,
  },
];

/** §7.2. */
export function describeDistanceContext(context: number): string {
  return `for a copy of ${context + 2}${context === 3 ? ' or more' : ''} bytes`;
}
