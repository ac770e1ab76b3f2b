/** The places in a file that are worth a trial. */
import { startsWith } from '../../../codecs/core/bytes.ts';
import type { FormatId } from '../../../codecs/core/format-id.ts';
import { registry } from '../../../codecs/registry.ts';
import type { Stream } from '../trial.ts';
import { lengthsBefore, type LengthField } from './lengths.ts';
import * as raw from './raw-starts.ts';

export interface Candidate extends Stream {
  /** Why it is tried, which decides what the trial must show. */
  sign: 'magic' | 'length' | 'place';
  lengths?: readonly LengthField[];
}

/** A part of the file in memory. */
export interface Window {
  bytes: Uint8Array;
  /** Where `bytes` starts in the file. */
  offset: number;
  fileBytes: number;
}

/** Tried as the rest of the file, from its start or after a length there. */
const WHOLE_FILE_FORMATS: readonly FormatId[] = [
  'deflate',
  'lz4-block',
  'snappy-block',
  'brotli',
  'lzo1x',
  'lzf-block',
];
/** No raw format in that list makes more than this many times its input, Brotli aside. */
const LARGEST_RATIO = 1032;

interface Magic {
  format: FormatId;
  magic: readonly number[];
}

/** By their first two bytes. */
const magics = new Map<number, Magic[]>();
/** The keys of `magics`, as a table for the inner loop. */
const startsMagic = new Uint8Array(65536);

function addMagic(format: FormatId, magic: readonly number[]): void {
  const pair = (magic[0] << 8) | magic[1];
  magics.set(pair, [...(magics.get(pair) ?? []), { format, magic }]);
  startsMagic[pair] = 1;
}

for (const format of registry.formats) {
  // A format that is read whole cannot tell where it ends. Its block is found by the length before it.
  if (format.wholeInputLimits?.decode !== undefined && format.hidesCuts !== 'anywhere') continue;
  if (format.id !== 'zlib') for (const magic of format.magics) addMagic(format.id, magic);
}
// Every zlib header without a dictionary (RFC 1950 §2.2), not only those that are safe to go by without a trial.
for (let header = 0; header < 0x8000; header += 31) {
  if ((header & 0x0f20) === 0x0800) addMagic('zlib', [header >> 8, header & 0xff]);
}

/**
 * The first index from `from` at which a magic or a raw block may start, or `to`. A length below 16 MiB in four or
 * eight bytes has a zero at one end, and testing for that first spares most bytes the other tests.
 */
export function nextStop(bytes: Uint8Array, from: number, to: number): number {
  for (let at = from; at < to; at++) {
    const first = bytes[at];
    if (startsMagic[(first << 8) | bytes[at + 1]] === 1) return at;
    if (first > 3 && followsLength(bytes, at) && mayStartRawBlock(bytes, at)) return at;
  }
  return to;
}

function followsLength(bytes: Uint8Array, at: number): boolean {
  return bytes[at - 1] === 0 || bytes[at - 4] === 0;
}

function mayStartRawBlock(bytes: Uint8Array, at: number): boolean {
  return (
    raw.mayStartLz4(bytes, at) ||
    raw.mayStartDynamicBlock(bytes, at) ||
    raw.measureSnappy(bytes, at) !== undefined
  );
}

export function* byMagic({ bytes, offset, fileBytes }: Window, at: number): Generator<Candidate> {
  for (const { format, magic } of magics.get((bytes[at] << 8) | bytes[at + 1]) ?? []) {
    if (!startsWith(bytes, magic, at) || (format === 'zlib' && !raw.mayStartDeflate(bytes, at + 2))) continue;
    yield { format, start: offset + at, end: fileBytes, sign: 'magic' };
  }
}

/** Two bytes can match a length by chance, so they count only `isNearBoundary`: where a record is likely to start. */
export function* byLength(window: Window, at: number, isNearBoundary: boolean): Generator<Candidate> {
  const { bytes, offset, fileBytes } = window;
  if (!(isNearBoundary || followsLength(bytes, at)) || !mayStartRawBlock(bytes, at)) return;
  const lengths = lengthsBefore(bytes, at, isNearBoundary ? 2 : 3);
  if (lengths.length === 0) return;
  const values = lengths.map(({ value }) => value);
  const start = offset + at;
  const extents = [
    ['lz4-block', raw.measureLz4(bytes, at, values)],
    ['snappy-block', raw.measureSnappy(bytes, at)],
  ] as const;
  for (const [format, extent] of extents) {
    if (!extent || extent.outputBytes <= extent.storedBytes) continue;
    if (!values.includes(extent.storedBytes) && !values.includes(extent.outputBytes)) continue;
    yield { format, start, end: start + extent.storedBytes, sign: 'length', lengths };
  }
  if (raw.mayStartDynamicBlock(bytes, at))
    yield { format: 'deflate', start, end: fileBytes, sign: 'length', lengths };
}

/** For a place near a boundary: data whose own header is distinctive, though it has no magic and no length. */
export function* byHeader({ bytes, offset, fileBytes }: Window, at: number): Generator<Candidate> {
  const place = { start: offset + at, end: fileBytes, sign: 'place' } as const;
  if (raw.mayStartZstdHeader(bytes, at))
    yield { ...place, format: 'zstd', before: registry.get('zstd').magics[0] };
  if (raw.mayStartDynamicBlock(bytes, at)) yield { ...place, format: 'deflate' };
}

/** The rest of the file as one raw block, if that is the whole file or all that stands before it is a length. */
export function* asWholeFile({ bytes, fileBytes }: Window, start: number): Generator<Candidate> {
  if (start > 8) return;
  const restBytes = fileBytes - start;
  const lengths = lengthsBefore(bytes, start, start).filter(
    // A block that does not compress is a little longer than its content.
    ({ value }) => value >= 0.9 * restBytes - 8 && value <= LARGEST_RATIO * restBytes,
  );
  if (start > 0 && lengths.length === 0) return;
  for (const format of WHOLE_FILE_FORMATS) {
    if (format === 'deflate' && !raw.mayStartDeflate(bytes, start)) continue;
    yield { format, start, end: fileBytes, sign: start > 0 ? 'length' : 'place', lengths };
  }
}
