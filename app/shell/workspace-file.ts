import type { FormatId } from '../../codecs/core/format-id.ts';
import type { JobOptions } from '../../workers/io/job-options.ts';
import type { TextEncoding } from '../../workers/reading/encoded-text.ts';

export interface WorkspaceFile {
  id: number;
  name: string;
  blob: Blob;
  /** The format that it is taken to be in. Undefined for a plain file. */
  format: FormatId | undefined;
  /** The format that its first bytes suggest. */
  detectedFormat: FormatId | undefined;
  /** What decoding it needs, such as `dictionary` or `size`. */
  decodeOptions: JobOptions;
  /** A choice that was made in reading it, which the screens show and the user can undo. */
  reading?:
    | { kind: 'encoded'; encoding: TextEncoding; text: Blob }
    | { kind: 'lookalike'; format: FormatId }
    | { kind: 'extension'; format: FormatId };
}
