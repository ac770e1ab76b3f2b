/** Compressing, decompressing and checking one file on one worker. */
import type { Direction } from '../../codecs/core/coding.ts';
import type { FormatId } from '../../codecs/core/format.ts';
import { KiB } from '../../codecs/core/limits.ts';
import type { Options, Progress } from '../../codecs/core/options.ts';
import { compress as compressBytes, decompress as decompressBytes } from '../../codecs/index.ts';
import { registry } from '../../codecs/registry.ts';
import { generateSample } from '../../codecs/samples/generate.ts';
import { loadCoder } from '../../codecs/select-coder.ts';
import { decodeChunks, encodeChunks } from '../../codecs/streams.ts';
import { blobChunks } from '../blob-chunks.ts';
import { packError, type PackedError } from '../errors.ts';
import { firstDifference } from '../first-difference.ts';
import { readJobOptions, type JobOptions } from '../job-options.ts';
import { openOutputSink } from '../output-sink.ts';
import type { TaskContext } from '../task.ts';

const MOST_NOTICES = 20;
const WARM_UP_BYTES = 256 * KiB;

export interface CodingJob {
  source: Blob;
  format: FormatId;
  options?: JobOptions;
}

export interface CodingResult {
  output: Blob;
  /** Time in the codec: loading it, reading the file and storing the output are left out. */
  elapsedMs: number;
  notices: string[];
  /** Set when decoding stopped at a fault. `output` is then what came before it. */
  fault?: PackedError;
}

export function compress(job: CodingJob, context: TaskContext<Progress>): Promise<CodingResult> {
  return code('encode', job, context);
}

export function decompress(job: CodingJob, context: TaskContext<Progress>): Promise<CodingResult> {
  return code('decode', job, context);
}

/** Decodes `output`, which `job` made, and throws unless that gives back the source. */
export async function verify({
  source,
  format,
  options,
  output,
}: CodingJob & { output: Blob }): Promise<void> {
  const settings = { ...(await readJobOptions(options)), format, size: source.size };
  const offset = await firstDifference(decodeChunks(blobChunks(output), settings), blobChunks(source));
  if (offset !== undefined) throw new Error(`The decoded result differs from the original at byte ${offset}`);
}

/** Loads a format, and runs it enough for the engine to start optimising it. */
export async function warmUp(format: FormatId): Promise<void> {
  const data = generateSample('logs', WARM_UP_BYTES);
  await decompressBytes(await compressBytes(format, data, { level: 'default' }), {
    format,
    size: data.length,
  });
}

async function code(
  direction: Direction,
  { source, format, options }: CodingJob,
  context: TaskContext<Progress>,
): Promise<CodingResult> {
  const notices = new Set<string>();
  const settings: Options = {
    ...(await readJobOptions(options)),
    onProgress: context.reportThrottled,
    onNotice: (message) => notices.size < MOST_NOTICES && notices.add(message),
  };
  await loadCoder(registry.get(format), direction, settings);
  const sink = await openOutputSink();

  let waitedMs = 0;
  let fault: PackedError | undefined;
  const chunks = blobChunks(source, (elapsedMs) => (waitedMs += elapsedMs));
  const pieces =
    direction === 'encode'
      ? encodeChunks(format, chunks, { ...settings, size: source.size })
      : decodeChunks(chunks, { ...settings, format });
  const startMs = performance.now();
  try {
    for await (const piece of pieces) {
      const writeStartMs = performance.now();
      await sink.write(piece);
      waitedMs += performance.now() - writeStartMs;
    }
  } catch (error) {
    fault = packError(error);
    if (direction === 'encode' || fault.kind !== 'codec') throw error;
  }
  const elapsedMs = Math.max(0, performance.now() - startMs - waitedMs);
  return { output: await sink.finish(), elapsedMs, notices: [...notices], fault };
}
