import type { Coder } from './coder.ts';
import type { Direction } from './coding.ts';
import type { FormatId } from './format-id.ts';
import type { Levels } from './levels.ts';
import type { NoticeKind } from './notices.ts';
import type { Settings } from './options.ts';
import type { ParallelCoder } from './parallel.ts';
import type { RangeOpener } from './ranges.ts';

/** One option: what validates it in the library and draws its control in the app. */
export type OptionSpec = {
  key: string;
  label: string;
  /** One sentence. */
  help: string;
  appliesTo: Direction | 'both';
  /** Shown only when the user asks for more. */
  advanced?: boolean;
  /** For a switch that is off in the library: the app starts with it on. */
  isOnInApp?: boolean;
  /** A switch for some writer's departure from the format. It is tried on a file that fails, and offered if it helps. */
  isVariant?: boolean;
} & (
  | { type: 'boolean'; default: boolean }
  /** Without a default, the codec picks the value. */
  | { type: 'integer'; min: number; max: number; default?: number }
  | {
      type: 'choice';
      choices: readonly { value: string | number; label: string }[];
      default?: string | number;
    }
  | { type: 'text'; default?: string }
  | { type: 'bytes' }
);

/** What a header records of the file that was compressed. A field that it lacks is undefined. */
export interface FileHeader {
  /** As stored: it may be a path, and may hold any characters. */
  name?: string;
  /** The modification time, in seconds since 1970. */
  mtime?: number;
}

/** The files that an equivalent command line works on. No name starts with a dash. */
export interface CommandFiles {
  input: string;
  output: string;
  dictionary?: string;
  inputBytes?: number;
  dictionaryBytes?: number;
  /** What decoding the input showed its frames to have. */
  traits?: readonly NoticeKind[];
}

/** A command as unquoted arguments. The caller quotes them for a shell. */
export interface Command {
  arguments: string[];
  /** The tool is fussy about names, so the input file must be redirected to standard input. */
  readsStdin?: boolean;
  /** The tool writes to standard output, which must be redirected to the output file. */
  writesToStdout?: boolean;
}

/**
 * All that the registry and the screens know about a format. Descriptors are loaded with the first screen, so they
 * import no codec except through the lazy loaders.
 */
export interface FormatDescriptor {
  id: FormatId;
  name: string;
  /** One sentence: what it is good for, or where it is met. */
  summary: string;
  /** The colour of this codec on every screen, as CSS; legible on light and dark backgrounds. */
  colour: string;
  /** One that people meet first. Compare starts with these, and advises among them. */
  isFamiliar?: boolean;
  /** Whose code runs, where it is not Bitlens's own. */
  engines?: Partial<Record<Direction, string>>;
  /** Empty for a format that can only be chosen by name. */
  magics: readonly (readonly number[])[];
  /** For a magic that is short or printable, and so turns up by chance: whether the bytes after it remove the doubt. */
  confirmsMagic?(head: Uint8Array): boolean;
  /** Whether its files carry a checksum of the content. With `optional`, the decoder calls `reportCheck`. */
  checksum?: 'always' | 'optional';
  /** For a format with no end mark and no total size: where a cut leaves a file that still decodes. */
  hidesCuts?: 'anywhere' | 'between-blocks';
  /** Its files may begin with the skippable frames that zstd and LZ4 share. */
  hasSkippableFrames?: boolean;
  /** Skippable frames with no known frame after them are read as this format. */
  claimsSkippableFrames?: boolean;
  /** It takes a trained dictionary whole, entropy tables too. Other formats can use only the content. */
  takesTrainedDictionary?: boolean;
  /** Its decoder takes several dictionaries, and each frame names the one it needs. */
  picksDictionaryById?: boolean;
  /** For a format whose files name their dictionary. */
  loadDictionaryIds?(): Promise<DictionaryIds>;
  /** Its files are patches: they name the old file, given as the dictionary, and are pointless without one. */
  isForPatches?: boolean;
  /** A match may be a word of a dictionary that is built into the format. */
  hasWords?: boolean;
  /** Each extension, the usual one first, with what replaces it on decoding: `{ '.zst': '', '.tzst': '.tar' }`. */
  extensions: Readonly<Record<string, string>>;
  levels: Levels;
  options: readonly OptionSpec[];
  /** For a registered format: the names of the options that its functions read, or `any` if it has not said. */
  uncheckedOptions?: readonly string[] | 'any';
  /** The largest input, for a direction that needs all of it at once. */
  wholeInputLimits?: Partial<Record<Direction, number>>;
  /** How far apart two bytes of a long input may be and still be coded together, if that can be over 64 KiB. */
  reachBytes?(settings: Settings): number;
  /** For a format of lines: the switch that admits input without a final newline, which then decodes a byte longer. */
  finalNewlineOption?: string;
  /** The reference tool's command for the same job, if it has one for these settings. */
  command?(direction: Direction, settings: Settings, files: CommandFiles): Command | undefined;
  /** What the settings come to for an input of this size, such as parameters and memory, for display. */
  explainSettings?(settings: Settings, inputBytes: number): { label: string; value: string }[];
  loadEncoder(): Promise<Coder>;
  loadDecoder(): Promise<Coder>;
  /** For a format whose header may record a name and a time. The reader needs no more of the file than that header. */
  loadHeaderReader?(): Promise<(head: Uint8Array, settings: Settings) => FileHeader>;
  /** For the directions in which one file can be spread over several workers. */
  loadParallel?: Partial<Record<Direction, () => Promise<ParallelCoder>>>;
  /** For a format whose files may have an index, through which a part of the content can be read. */
  loadRangeReader?(): Promise<RangeOpener>;
}

/** How to match a file with its dictionary. Equal strings are equal IDs. */
export interface DictionaryIds {
  /** The IDs that the first bytes of a file ask for, as far as they go. */
  wantedBy(start: Uint8Array): string[];
  idOf(dictionary: Uint8Array): string | undefined | Promise<string>;
  /** How much of a dictionary `idOf` needs, if not all. */
  idBytes?: number;
}
