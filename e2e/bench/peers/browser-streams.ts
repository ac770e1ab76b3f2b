/** One array through the browser's own CompressionStream or DecompressionStream. */
export async function throughBrowser(
  data: Uint8Array,
  stream: CompressionStream | DecompressionStream,
): Promise<Uint8Array> {
  const writer = stream.writable.getWriter();
  const [output] = await Promise.all([
    new Response(stream.readable).arrayBuffer(),
    writer.write(data as Uint8Array<ArrayBuffer>),
    writer.close(),
  ]);
  return new Uint8Array(output);
}
