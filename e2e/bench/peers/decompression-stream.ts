export async function throughBrowser(data: Uint8Array, format: CompressionFormat): Promise<Uint8Array> {
  const stream = new DecompressionStream(format);
  const writer = stream.writable.getWriter();
  const [output] = await Promise.all([
    new Response(stream.readable).arrayBuffer(),
    writer.write(data as Uint8Array<ArrayBuffer>),
    writer.close(),
  ]);
  return new Uint8Array(output);
}
