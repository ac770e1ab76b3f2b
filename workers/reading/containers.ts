/** Finds the compressed streams in ZIP (PKWARE APPNOTE §4.3) and PNG (§5.3) files, and names other archives. */
import { CodecError } from '../../codecs/core/errors.ts';
import type { FormatId } from '../../codecs/core/format-id.ts';

export type Container = 'ZIP' | 'PNG' | '7z' | 'RAR' | 'tar';

export interface Entry {
  name: string;
  /** The raw stream, or why it cannot be opened. */
  stream: Blob | string;
  /** Undefined for a stored entry. */
  format?: FormatId;
}

const SIGNATURES: readonly [Container, number, string][] = [
  ['ZIP', 0, 'PK\x03\x04'],
  ['PNG', 0, '\x89PNG\r\n\x1a\n'],
  ['7z', 0, "7z\xbc\xaf'\x1c"],
  ['RAR', 0, 'Rar!\x1a\x07'],
  ['tar', 257, 'ustar\0'],
  ['tar', 257, 'ustar  \0'],
];
const ZIP_METHODS: Partial<Record<number, FormatId>> = { 8: 'deflate', 12: 'bzip2', 93: 'zstd', 95: 'xz' };
const ZIP_END = 0x06054b50;
const ZIP_DIRECTORY_ENTRY = 0x02014b50;
const ZIP_LOCAL_HEADER = 0x04034b50;
const ZIP64_LOCATOR = 0x07064b50;
const ZIP64_LOCATOR_BYTES = 20;
const ZIP64_EXTRA_ID = 1;
const ZIP_END_BYTES = 22;
const ZIP64_MARK = 0xffffffff;
export const MOST_ENTRIES = 2000;

const latin1 = (bytes: Uint8Array): string => String.fromCharCode(...bytes);

export function containerOf(head: Uint8Array): Container | undefined {
  return SIGNATURES.find(([, at, text]) => latin1(head.subarray(at, at + text.length)) === text)?.[0];
}

export async function findContainer(blob: Blob): Promise<Container | undefined> {
  return containerOf(new Uint8Array(await blob.slice(0, 512).arrayBuffer()));
}

async function view(blob: Blob, start: number, byteCount: number, what: string): Promise<DataView> {
  if (start + byteCount > blob.size) {
    throw new CodecError('truncated', `The file ends inside ${what}`, blob.size * 8);
  }
  return new DataView(await blob.slice(start, start + byteCount).arrayBuffer());
}

const readUint64 = (data: DataView, at: number): number => Number(data.getBigUint64(at, true));

async function directoryStart(zip: Blob): Promise<number> {
  const tailBytes = Math.min(zip.size, ZIP_END_BYTES + 0xffff);
  const tail = await view(zip, zip.size - tailBytes, tailBytes, 'the directory');
  for (let at = tailBytes - ZIP_END_BYTES; at >= 0; at--) {
    if (tail.getUint32(at, true) !== ZIP_END) continue;
    const start = tail.getUint32(at + 16, true);
    if (start !== ZIP64_MARK) return start;
    const locator = at - ZIP64_LOCATOR_BYTES;
    if (locator < 0 || tail.getUint32(locator, true) !== ZIP64_LOCATOR) {
      throw new CodecError(
        'corrupt',
        'Its directory needs a ZIP64 record, and has none',
        (zip.size - tailBytes + at) * 8,
      );
    }
    return readUint64(await view(zip, readUint64(tail, locator + 8), 56, 'the ZIP64 record'), 48);
  }
  throw new CodecError('truncated', 'It has no directory at its end, so it may have been cut short');
}

/** Each of `values` that is too large for the record stands, in the same order, in the ZIP64 extra field (§4.5.3). */
function widen(values: number[], extra: DataView): number[] {
  let at = 0;
  while (at + 4 <= extra.byteLength && extra.getUint16(at, true) !== ZIP64_EXTRA_ID)
    at += 4 + extra.getUint16(at + 2, true);
  at += 4;
  return values.map((value) => {
    if (value !== ZIP64_MARK || at + 8 > extra.byteLength) return value;
    at += 8;
    return readUint64(extra, at - 8);
  });
}

async function zipEntry(zip: Blob, record: DataView, extra: DataView): Promise<Omit<Entry, 'name'>> {
  const method = record.getUint16(10, true);
  const [, streamBytes, headerStart] = widen(
    [24, 20, 42].map((at) => record.getUint32(at, true)),
    extra,
  );
  const format = ZIP_METHODS[method];
  if (record.getUint16(8, true) & 1) return { stream: 'encrypted' };
  if (method !== 0 && !format) return { stream: `method ${method} is not supported` };
  const header = await view(zip, headerStart, 30, "an entry's header");
  const start = headerStart + 30 + header.getUint16(26, true) + header.getUint16(28, true);
  if (header.getUint32(0, true) !== ZIP_LOCAL_HEADER || start + streamBytes > zip.size) {
    return { stream: 'its header is damaged' };
  }
  return { format, stream: zip.slice(start, start + streamBytes) };
}

function entryName(bytes: ArrayBufferLike): string {
  const name = new TextDecoder().decode(new Uint8Array(bytes));
  return name || 'unnamed';
}

async function listZip(zip: Blob): Promise<Entry[]> {
  const entries: Entry[] = [];
  for (let at = await directoryStart(zip); entries.length < MOST_ENTRIES;) {
    const signature = (await view(zip, at, 4, 'the directory')).getUint32(0, true);
    if (signature !== ZIP_DIRECTORY_ENTRY) {
      // The records that may follow the last entry all start with "PK" too.
      if ((signature & 0xffff) === (ZIP_END & 0xffff)) break;
      throw new CodecError('corrupt', 'A directory entry has no signature', at * 8);
    }
    const record = await view(zip, at, 46, 'the directory');
    const nameBytes = record.getUint16(28, true);
    const name = entryName((await view(zip, at + 46, nameBytes, 'a name')).buffer);
    const extra = await view(zip, at + 46 + nameBytes, record.getUint16(30, true), 'an extra field');
    if (!name.endsWith('/')) entries.push({ name, ...(await zipEntry(zip, record, extra)) });
    at += 46 + nameBytes + extra.byteLength + record.getUint16(32, true);
  }
  return entries;
}

/** The IDAT chunks together are one zlib stream. zTXt and iCCP each have one, after a keyword and a method. */
async function listPng(png: Blob): Promise<Entry[]> {
  const pixels: Blob[] = [];
  const entries: Entry[] = [];
  for (let at = 8; at + 8 <= png.size && entries.length < MOST_ENTRIES;) {
    const header = await view(png, at, 8, 'a chunk');
    const type = latin1(new Uint8Array(header.buffer, 4));
    if (type === 'IEND' || !/^[a-z]{4}$/i.test(type)) break;
    const data = png.slice(at + 8, at + 8 + header.getUint32(0));
    if (type === 'IDAT') pixels.push(data);
    if (type === 'zTXt' || type === 'iCCP') {
      const [keyword] = latin1(new Uint8Array(await data.slice(0, 80).arrayBuffer())).split('\0');
      entries.push({ name: `${type} ${keyword}`, format: 'zlib', stream: data.slice(keyword.length + 2) });
    }
    at += 12 + data.size;
  }
  return pixels.length > 0
    ? [{ name: 'IDAT', format: 'zlib', stream: new Blob(pixels) }, ...entries]
    : entries;
}

export function listEntries(blob: Blob, container: 'ZIP' | 'PNG'): Promise<Entry[]> {
  return container === 'ZIP' ? listZip(blob) : listPng(blob);
}
