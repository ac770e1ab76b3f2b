/** Hashes the `byteCount` bytes at `position`, from 4 to 8, into `bitCount` bits. */
export function hashAt(view: DataView, position: number, byteCount: number, bitCount: number): number {
  const head = Math.imul(view.getInt32(position, true), 0x9e3779b1);
  const tail = view.getInt32(position + byteCount - 4, true);
  return Math.imul((head ^ (head >>> 15)) + tail, 0x85ebca6b) >>> (32 - bitCount);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
