/**
 * Drops streams half-way, without cancelling them, and prints what stays in memory. It is a process of its own, run with
 * --expose-gc, so that it sees every WebAssembly instance being made.
 */
import { setMaxListeners } from 'node:events';
import { setImmediate as nextTask } from 'node:timers/promises';
import { compress, compressStream, decompress, decompressStream, listFormats } from '../index.ts';
import { applyPatch, createPatch } from '../patch/index.ts';
import { registry } from '../registry.ts';
import { utf8 } from './data.ts';

/** More than a pool keeps idle. */
const DROPPED_STREAMS = 4;

/** What must be garbage in the end, each with the case that left it. */
const dropped = [];
const memories = [];
WebAssembly.Instance = class extends WebAssembly.Instance {
  constructor(module, imports) {
    super(module, imports);
    memories.push(
      new WeakRef(Object.values(this.exports).find((each) => each instanceof WebAssembly.Memory)),
    );
  }
};

async function collect() {
  await nextTask();
  globalThis.gc();
}

/** Every job holds its `onProgress`. Any memory that the streams made or grew must go with them. */
async function drop(name, start) {
  const sizeOf = (memory) => memory.deref()?.buffer.byteLength ?? 0;
  const sizes = memories.map(sizeOf);
  async function dropOne(index) {
    const onProgress = () => {};
    dropped.push([`${name}: a job`, new WeakRef(onProgress)]);
    await start(onProgress, index % 2 === 0);
  }
  for (let index = 0; index < DROPPED_STREAMS; index++) await dropOne(index);
  for (const [index, memory] of memories.entries())
    if (sizeOf(memory) > (sizes[index] ?? 0)) dropped.push([`${name}: a memory`, memory]);
}

/** Leaves the coder waiting for the rest of `bytes`, or for its output to be read. */
async function startHalf(stream, bytes, keepsReading) {
  const reader = stream.readable.getReader();
  let isTaken = false;
  const read = () => reader.read().then(() => void ((keepsReading || !isTaken) && read()));
  void read();
  await stream.writable.getWriter().write(bytes.subarray(0, -20));
  isTaken = true;
  await nextTask();
}

const data = utf8(Array.from({ length: 300 }, (_, index) => `line ${index ** 2}\n`).join(''));
const long = new Uint8Array(1_100_000).map((_, index) => index ** 2 % 251);
const optionsOf = (format) => ({ format, size: data.length, level: 'fastest' });
const formats = listFormats().map(({ id }) => id);
for (const id of formats) {
  const packed = await compress(id, data, optionsOf(id));
  await decompress(packed, optionsOf(id));
  const options = (onProgress) => ({ ...optionsOf(id), onProgress, signal: new AbortController().signal });
  // An encoder starts at a flush. The packages' encoders, which cannot all flush, start once they have a whole slice.
  const isPackage = Boolean(registry.get(id).engines?.encode);
  const [content, encoding] = [isPackage ? long : data, { flush: !isPackage, size: undefined }];
  await drop(`${id} encode`, (onProgress, keepsReading) =>
    startHalf(compressStream(id, { ...options(onProgress), ...encoding }), content, keepsReading),
  );
  await drop(`${id} decode`, (onProgress, keepsReading) =>
    startHalf(decompressStream(options(onProgress)), packed, keepsReading),
  );
}

// These have given output and are not being read, and their signal outlives them.
const { signal } = new AbortController();
setMaxListeners(Infinity, signal);
const packed = await compress('zstd', long);
const patch = await new Response(createPatch(data, long)).blob();
const readOnce = (stream) => stream.getReader().read();
const through = (bytes, stream) => readOnce(ReadableStream.from([bytes]).pipeThrough(stream));
await drop('compressStream', (onProgress) => through(long, compressStream('zstd', { signal, onProgress })));
await drop('decompressStream', (onProgress) => through(packed, decompressStream({ signal, onProgress })));
await drop('createPatch', (onProgress) => readOnce(createPatch(data, long, { signal, onProgress })));
await drop('applyPatch', (onProgress) => readOnce(applyPatch(data, patch, { signal, onProgress })));

// Nothing but its signal leads to this stream.
const controller = new AbortController();
let heardReason;
readOnce(decompressStream({ signal: controller.signal }).readable).catch((reason) => (heardReason = reason));

await collect();
const left = dropped.filter(([, target]) => target.deref()).map(([name]) => name);
controller.abort('stop');
signal.throwIfAborted();

const working = [];
for (const id of formats) {
  const restored = await decompress(await compress(id, data, optionsOf(id)), optionsOf(id));
  if (Buffer.compare(restored, data) === 0) working.push(id);
}
console.log(JSON.stringify({ dropped: dropped.map(([name]) => name), left, working, heardReason }));
