/** A file's hash is the SHA-256 of its pieces' SHA-256s, so that workers can share the work. It is kept in hexadecimal. */
import { sha256, startSha256 } from '../../checksums/digests.ts';
import { hexOfBytes } from '../../core/byte-text.ts';
import { concatBytes } from '../../core/bytes.ts';
import type { Range } from './stretch.ts';

/** An empty file has none. */
export function* piecesOf(fileBytes: number, pieceBytes: number): Generator<Range, void> {
  for (let start = 0; start < fileBytes; start += pieceBytes)
    yield { start, end: Math.min(fileBytes, start + pieceBytes) };
}

/** The platform's SHA-256 is several times faster than ours, but insecure pages lack it and it takes no shared memory. */
export async function hashPiece(piece: Uint8Array): Promise<Uint8Array> {
  if (!globalThis.crypto?.subtle || !(piece.buffer instanceof ArrayBuffer)) return sha256(piece);
  return new Uint8Array(await crypto.subtle.digest('SHA-256', piece as Uint8Array<ArrayBuffer>));
}

export function joinHashes(pieceHashes: readonly Uint8Array[]): string {
  return hexOfBytes(sha256(concatBytes(pieceHashes)));
}

/** For content that comes in chunks of any size. */
export class FileHasher {
  private readonly pieceBytes: number;
  private readonly pieceHashes: Uint8Array[] = [];
  private digest = startSha256();
  private filledBytes = 0;

  constructor(pieceBytes: number) {
    this.pieceBytes = pieceBytes;
  }

  update(chunk: Uint8Array): void {
    for (let rest = chunk; rest.length > 0;) {
      const part = rest.subarray(0, this.pieceBytes - this.filledBytes);
      this.digest.update(part);
      this.filledBytes += part.length;
      if (this.filledBytes === this.pieceBytes) this.endPiece();
      rest = rest.subarray(part.length);
    }
  }

  finish(): string {
    if (this.filledBytes > 0) this.endPiece();
    return joinHashes(this.pieceHashes);
  }

  private endPiece(): void {
    this.pieceHashes.push(this.digest.finish());
    this.digest = startSha256();
    this.filledBytes = 0;
  }
}

/** Yields empty output after each piece, so that a job can be cancelled. */
export function* hashFile(file: Uint8Array, pieceBytes: number): Generator<Uint8Array, string> {
  const pieceHashes: Uint8Array[] = [];
  for (const { start, end } of piecesOf(file.length, pieceBytes)) {
    pieceHashes.push(sha256(file.subarray(start, end)));
    yield new Uint8Array(0);
  }
  return joinHashes(pieceHashes);
}
