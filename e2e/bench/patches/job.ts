/** Makes or applies one patch in a process of its own, and prints what that cost. What is applied is compared with the new file. */
import { open, writeFile } from 'node:fs/promises';
import { KiB, MiB } from '../../../codecs/core/limits.ts';
import { applyPatch, createPatch, type RandomAccessFile } from '../../../codecs/patch/index.ts';

async function openFile(name: string): Promise<RandomAccessFile> {
  const handle = await open(name);
  return {
    size: (await handle.stat()).size,
    async read(start, end) {
      const { buffer, bytesRead } = await handle.read(new Uint8Array(end - start), 0, end - start, start);
      return buffer.subarray(0, bytesRead);
    },
  };
}

async function* chunksOf(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array, void> {
  const reader = stream.getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
}

const [task, oldName, newName, patchName] = process.argv.slice(2);
const [oldFile, newFile] = [await openFile(oldName), await openFile(newName)];
const [startMs, startUsage] = [performance.now(), process.cpuUsage()];
if (task === 'apply') {
  let offset = 0;
  for await (const chunk of chunksOf(applyPatch(oldFile, await openFile(patchName)))) {
    if (Buffer.compare(chunk, await newFile.read(offset, offset + chunk.length)) !== 0)
      throw new Error(`The output differs after byte ${offset}`);
    offset += chunk.length;
  }
  if (offset !== newFile.size) throw new Error(`The output ends at byte ${offset}`);
} else {
  const options = task === 'stretches' ? { stretchSize: 16 * MiB } : {};
  await writeFile(patchName, chunksOf(createPatch(oldFile, newFile, options)));
}
const { user, system } = process.cpuUsage(startUsage);
const seconds = (performance.now() - startMs) / 1000;
const peakMB = Math.round((process.resourceUsage().maxRSS * KiB) / 1e6);
console.log(`${seconds.toFixed(1)} s, ${((user + system) / 1e6).toFixed(1)} s of processor, ${peakMB} MB`);
