import { GiB } from '../../core/limits.ts';

/** A raw block is held in one WebAssembly memory together with its content. */
export const MAX_BLOCK_CONTENT_BYTES = GiB;
export const MAX_BLOCK_BYTES = 1.25 * GiB;

// The framing format, §4.
export const STREAM_IDENTIFIER = [0xff, 0x06, 0x00, 0x00, 0x73, 0x4e, 0x61, 0x50, 0x70, 0x59];
export const CHUNK_HEADER_BYTES = 4;
export const CHECKSUM_BYTES = 4;
export const MAX_CHUNK_CONTENT_BYTES = 65536;
export const COMPRESSED_CHUNK = 0x00;
export const UNCOMPRESSED_CHUNK = 0x01;
export const FIRST_SKIPPABLE_CHUNK = 0x80;
export const PADDING_CHUNK = 0xfe;
export const IDENTIFIER_CHUNK = 0xff;
