/** Decoding races that allocate no output, so that they time the codec and not the first write to new pages. */
import type { Contender, Job, Race } from './job.ts';

/** Decodes, and shows `take` each piece of output in turn. A piece lasts only for that call. */
type Lender = (
  input: Uint8Array,
  originalBytes: number,
  take: (piece: Uint8Array) => void,
) => void | Promise<void>;

interface LendingJob extends Omit<Job, 'load'> {
  load(): Promise<Pick<Race, 'split' | 'compressInput'> & { peers: Record<string, Lender> }>;
}

const NO_OUTPUT = new Uint8Array(0);

async function loadOurLender(): Promise<Lender> {
  const { decodeChunks } = await import('../../codecs/streams.ts');
  async function* asOneChunk(input: Uint8Array): AsyncGenerator<Uint8Array> {
    yield input;
  }
  return async (input, _, take) => {
    for await (const piece of decodeChunks(asOneChunk(input))) take(piece);
  };
}

function contenderFor(name: string, lend: Lender, isCopyTimed: boolean): Contender {
  let target = new Uint8Array(0);
  async function copy(input: Uint8Array, originalBytes: number): Promise<Uint8Array> {
    if (target.length < originalBytes) target = new Uint8Array(originalBytes);
    let length = 0;
    await lend(input, originalBytes, (piece) => {
      target.set(piece, length);
      length += piece.length;
    });
    return target.subarray(0, length);
  }
  async function drop(input: Uint8Array, originalBytes: number): Promise<Uint8Array> {
    await lend(input, originalBytes, () => {});
    return NO_OUTPUT;
  }
  return { name, run: isCopyTimed ? copy : drop, runAndKeep: copy };
}

/** Two jobs: output stays in each decoder's memory, or is also copied into one reused array. */
export function reusingJobs(job: LendingJob): Job[] {
  return [false, true].map((isCopyTimed) => ({
    ...job,
    name: `${job.name}, ${isCopyTimed ? 'copied' : 'lent'}`,
    method: `${job.method} Output ${isCopyTimed ? 'is copied into one reused array' : "stays in the decoder's reused memory"}.`,
    async load() {
      const { peers, ...race } = await job.load();
      const ours = { ...contenderFor('Bitlens', await loadOurLender(), isCopyTimed), isOurs: true };
      const others = Object.entries(peers).map(([name, lend]) => contenderFor(name, lend, isCopyTimed));
      return { ...race, contenders: [ours, ...others] };
    },
  }));
}
