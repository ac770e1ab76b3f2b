/** The shape of `native-factors.json`, which the benchmark's `native-factors` scenario writes. */

/** Each is the library's figure divided by ours, over the files that were measured. */
export interface LevelFactors {
  library: string;
  /** Speeds: the median, and its spread as a fraction. */
  encode: readonly number[];
  decode: readonly number[];
  /** The least, the median and the most. */
  size: readonly number[];
}

interface CodecFactors {
  /** The files and the machine. */
  setting: string;
  levels: Record<string, LevelFactors>;
}

export type NativeFactors = Record<string, CodecFactors>;
