/** The three alphabets of a sequence, RFC 8878 §3.1.1.3.2.1.1, and their predefined distributions, §3.1.1.3.2.2. */

export interface SequenceAlphabet {
  name: 'literal length' | 'offset' | 'match length';
  maxAccuracyLog: number;
  /** For each code, how many extra bits follow it. */
  extraBits: readonly number[];
  /** For each code, the value that its extra bits are added to. */
  baselines: readonly number[];
  predefinedAccuracyLog: number;
  /** -1 stands for a probability of less than one state. */
  predefinedCounts: readonly number[];
}

function repeated(value: number, times: number): number[] {
  return new Array<number>(times).fill(value);
}

/** Each code starts where the range of the one before it ends. */
function codes(firstValue: number, extraBits: number[]): Pick<SequenceAlphabet, 'extraBits' | 'baselines'> {
  const baselines = [firstValue];
  for (const bits of extraBits.slice(0, -1)) baselines.push(baselines[baselines.length - 1] + 2 ** bits);
  return { extraBits, baselines };
}

export const LITERAL_LENGTHS: SequenceAlphabet = {
  name: 'literal length',
  maxAccuracyLog: 9,
  ...codes(0, [...repeated(0, 16), 1, 1, 1, 1, 2, 2, 3, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16]),
  predefinedAccuracyLog: 6,
  predefinedCounts: [
    4,
    3,
    ...repeated(2, 11),
    1,
    1,
    1,
    ...repeated(2, 9),
    3,
    2,
    ...repeated(1, 5),
    ...repeated(-1, 4),
  ],
};

export const MATCH_LENGTHS: SequenceAlphabet = {
  name: 'match length',
  maxAccuracyLog: 9,
  ...codes(3, [...repeated(0, 32), 1, 1, 1, 1, 2, 2, 3, 3, 4, 4, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16]),
  predefinedAccuracyLog: 6,
  predefinedCounts: [1, 4, 3, ...repeated(2, 6), ...repeated(1, 37), ...repeated(-1, 7)],
};

/** These give the Offset_Value: 1 to 3 name a repeat offset, and anything larger is the offset plus 3. */
export const OFFSETS: SequenceAlphabet = {
  name: 'offset',
  maxAccuracyLog: 8,
  ...codes(
    1,
    Array.from({ length: 32 }, (_, code) => code),
  ),
  predefinedAccuracyLog: 5,
  predefinedCounts: [...repeated(1, 6), 2, 2, 2, ...repeated(1, 15), ...repeated(-1, 5)],
};

/** In the order of their tables in a block. */
export const SEQUENCE_ALPHABETS = [LITERAL_LENGTHS, OFFSETS, MATCH_LENGTHS] as const;

/** §3.1.1.5 */
export const INITIAL_REPEAT_OFFSETS = [1, 4, 8] as const;
