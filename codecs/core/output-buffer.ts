import { allocateBytes } from './limits.ts';

const LARGEST_PIECE_BYTES = 16 * 1024 * 1024;

/** Collects borrowed chunks into one array, with a single copy when their total was reserved beforehand. */
export class OutputBuffer {
  length = 0;
  private readonly fullPieces: Uint8Array[] = [];
  private piece: Uint8Array<ArrayBuffer> = new Uint8Array(0);
  private pieceLength = 0;

  /** Makes room for the first `byteCount` bytes. It does nothing once there is output. */
  reserve(byteCount: number): void {
    if (this.length === 0 && byteCount > this.piece.length) this.piece = allocateBytes(byteCount);
  }

  append(chunk: Uint8Array): void {
    const room = this.piece.length - this.pieceLength;
    if (chunk.length > room) {
      if (this.pieceLength > 0) this.fullPieces.push(this.piece.subarray(0, this.pieceLength));
      const growthBytes = Math.min(this.length, LARGEST_PIECE_BYTES);
      this.piece = allocateBytes(Math.max(chunk.length, growthBytes));
      this.pieceLength = 0;
    }
    this.piece.set(chunk, this.pieceLength);
    this.pieceLength += chunk.length;
    this.length += chunk.length;
  }

  /** All the bytes, in an array that owns its whole buffer and so can be transferred. */
  finish(): Uint8Array<ArrayBuffer> {
    if (this.fullPieces.length === 0 && this.pieceLength === this.piece.length) return this.piece;
    const joined = allocateBytes(this.length);
    let offset = 0;
    for (const piece of this.fullPieces) {
      joined.set(piece, offset);
      offset += piece.length;
    }
    joined.set(this.piece.subarray(0, this.pieceLength), offset);
    return joined;
  }
}
