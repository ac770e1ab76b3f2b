/** The browser's own CompressionStream and DecompressionStream, as an engine to compare ours with. It has no levels. */

/** `name` is the browser's name for the format, such as `deflate-raw`. Each chunk of output goes to `write`. */
export async function runBrowserStream(
  direction: 'encode' | 'decode',
  name: string,
  data: Uint8Array,
  write: (chunk: Uint8Array) => void,
): Promise<void> {
  const Stream = direction === 'encode' ? CompressionStream : DecompressionStream;
  const { readable, writable } = new Stream(name as CompressionFormat);
  const writer = writable.getWriter();
  const reader = readable.getReader();
  const drain = async (): Promise<void> => {
    for (let next = await reader.read(); !next.done; next = await reader.read()) write(next.value);
  };
  await Promise.all([drain(), writer.write(data as Uint8Array<ArrayBuffer>), writer.close()]);
}
