/** liblzma's own xz decoder, which the product does not use, as a peer for ours. */
import { OutputBuffer } from '../core/output-buffer.ts';
import { BUFFER_BYTES, loadLiblzma, LzmaStream } from '../libraries/liblzma.ts';

const CONCATENATED = 0x08;

export async function liblzmaDecompress(file: Uint8Array, originalBytes = 0): Promise<Uint8Array> {
  const stream = LzmaStream.acquire(await loadLiblzma());
  const output = new OutputBuffer();
  output.reserve(originalBytes);
  try {
    stream.exports.lzma_stream_decoder(stream.struct, -1, -1, CONCATENATED);
    for (let start = 0; start < file.length; start += BUFFER_BYTES) {
      const end = start + BUFFER_BYTES;
      for (const bytes of stream.code(file.subarray(start, end), end < file.length ? 'more' : 'end'))
        output.append(bytes);
    }
    return output.finish();
  } finally {
    stream.release();
  }
}
