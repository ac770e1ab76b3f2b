import { sourceOfBytes } from '../core/parallel.ts';
import { resolveSettings } from '../core/resolve-settings.ts';
import { joinChunks } from './coders.ts';

/** Overwrites what it lent `'until-next-read'` as soon as that is allowed. */
function spoilingSource(data) {
  let lent;
  async function read(start, end, lifetime) {
    lent?.fill(0xaa);
    lent = lifetime && new Uint8Array(data.subarray(start, end));
    return lent ?? data.subarray(start, end);
  }
  return { size: data.length, read };
}

/** Runs a format's parallel coder in this thread, with jobs and results cloned as they would be between workers. */
export async function runParallel(format, direction, data, workerCount, options?) {
  const coder = await format.loadParallel[direction]();
  const source = sourceOfBytes(data);
  const settings = resolveSettings(format, direction, options);
  let jobCount = 0;
  const run = async (job) => {
    jobCount++;
    return structuredClone(await coder.work(structuredClone(job), source, settings));
  };
  const output = await joinChunks(
    coder.coordinate({ source: spoilingSource(data), settings, workerCount, run, report() {} }),
  );
  return { output, jobCount };
}
