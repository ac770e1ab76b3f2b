import { METHOD } from './constants.ts';

export type Level =
  | { method: typeof METHOD.fast | typeof METHOD.fastest; hashedBytes: number }
  | { method: typeof METHOD.optimal; searchDepth: number; longEnoughBytes: number };

const LZO1X_1: Level = { method: METHOD.fast, hashedBytes: 5 };

/** The levels of the lzop tool, where 2 to 6 are alike too. */
export const LEVELS: Readonly<Record<number, Level>> = {
  1: { method: METHOD.fastest, hashedBytes: 6 },
  2: LZO1X_1,
  3: LZO1X_1,
  4: LZO1X_1,
  5: LZO1X_1,
  6: LZO1X_1,
  7: { method: METHOD.optimal, searchDepth: 20, longEnoughBytes: 32 },
  8: { method: METHOD.optimal, searchDepth: 48, longEnoughBytes: 64 },
  9: { method: METHOD.optimal, searchDepth: 128, longEnoughBytes: 256 },
};
