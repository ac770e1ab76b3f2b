/**
 * What a suite declares. Every file in `suites/` exports `jobs: Job[]`. Node imports it to list them, so it must
 * import codecs and peers only inside `load`, which runs in the browser.
 */
export interface Job {
  /** Unique. `--only` is matched against it. */
  name: string;
  /** A sentence on what is kept alike, printed under the table. */
  method: string;
  /** The npm packages it races against, whose versions are printed. */
  packages: string[];
  native?: NativeBenchmark;
  load(): Promise<Race>;
}

/** A command-line tool with zstd's `-b` option. */
export interface NativeBenchmark {
  tool: string;
  level: number;
  direction: 'encode' | 'decode';
}

export type Bytes = Uint8Array | Promise<Uint8Array>;

export interface Race {
  /** Cuts a file into pieces that are coded one by one, such as small records. */
  split?(file: Uint8Array): Uint8Array[];
  /** Called once before anything else, with every piece, for instance to train a dictionary. */
  setUp?(pieces: Uint8Array[]): void | Promise<void>;
  /** Makes this a decoding race: gives the one compressed form of a piece that all contenders read. */
  compressInput?(original: Uint8Array): Bytes;
  contenders: Contender[];
}

export interface Contender {
  name: string;
  isOurs?: boolean;
  /** Puts the shared input in the container that this contender reads. Not timed. */
  wrapInput?(input: Uint8Array, original: Uint8Array): Uint8Array;
  /** What is timed: from an array in JavaScript's memory to a new one there, unless the job's method says otherwise. */
  run(input: Uint8Array, originalBytes: number): Bytes;
  /** For a `run` whose output does not last: does the same again, and gives all of it to be checked. Not timed. */
  runAndKeep?(input: Uint8Array, originalBytes: number): Bytes;
  /** For an encoder: decodes its output, with another implementation where there is one. Not timed. */
  restore?(output: Uint8Array, originalBytes: number): Bytes;
}

export interface ContenderResult {
  name: string;
  isOurs: boolean;
  compressedBytes: number;
  /** By file, then by round. */
  elapsedMs: number[][];
}

export function splitEvery(pieceBytes: number, data: Uint8Array): Uint8Array[] {
  return Array.from({ length: Math.ceil(data.length / pieceBytes) }, (_, index) =>
    data.subarray(index * pieceBytes, (index + 1) * pieceBytes),
  );
}
