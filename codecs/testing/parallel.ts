import { Buffer } from 'node:buffer';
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

function checkRestored({ start, end, decoding }, data) {
  const pieces = [];
  for (const step of decoding) if (step instanceof Uint8Array) pieces.push(step.slice());
  if (!Buffer.concat(pieces).equals(data.subarray(start, end)))
    throw new Error(`The job from ${start} to ${end} is not restored`);
  return end - start;
}

/**
 * Runs a format's parallel coder in this thread, with jobs and results cloned as they would be between workers. If it
 * can restore its jobs, they must give back all of the data.
 */
export async function runParallel(format, direction, data, workerCount, options?) {
  const coder = await format.loadParallel[direction]();
  const source = sourceOfBytes(data);
  const settings = resolveSettings(format, direction, options);
  let jobCount = 0;
  let restoredBytes = 0;
  const run = async (job) => {
    jobCount++;
    const result = structuredClone(await coder.work(structuredClone(job), source, settings));
    const restoration = await coder.restore?.(job, result, source, settings);
    if (restoration) restoredBytes += checkRestored(restoration, data);
    return result;
  };
  const output = await joinChunks(
    coder.coordinate({ source: spoilingSource(data), settings, workerCount, run, report() {} }),
  );
  if (restoredBytes > 0 && restoredBytes !== data.length)
    throw new Error(`Only ${restoredBytes} bytes are restored`);
  return { output, jobCount, restoredBytes };
}
