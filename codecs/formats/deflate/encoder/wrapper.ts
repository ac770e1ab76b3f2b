import type { Settings } from '../../../core/options.ts';
import type { ChecksumName } from '../window.ts';

/** What a container puts around a deflate stream. */
export interface Wrapper {
  checksum?: ChecksumName;
  header(settings: Settings): Uint8Array;
  trailer(checksum: number, contentBytes: number): Uint8Array;
}
