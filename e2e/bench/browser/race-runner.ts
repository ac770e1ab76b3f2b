/** Times one job. Contenders take turns on each file, so that a change in the machine's speed falls on all alike. */
import type { Contender, ContenderResult, Race } from '../job.ts';

/** Long enough for the engine to optimise the hot functions, in JavaScript and WebAssembly. */
const WARM_UP_MS = 400;

export interface NamedFile {
  name: string;
  bytes: Uint8Array;
}

/** One contender on one file. */
interface Heat {
  contender: Contender;
  fileName: string;
  originals: Uint8Array[];
  inputs: Uint8Array[];
  compressedBytes: number;
  elapsedMs: number[];
}

export class RaceRunner {
  private readonly race: Race;
  /** By file, then by contender. */
  private readonly heats: Heat[][] = [];
  private roundCount = 0;

  constructor(race: Race) {
    this.race = race;
  }

  async prepare(files: NamedFile[]): Promise<void> {
    const { split, setUp, compressInput, contenders } = this.race;
    const piecesByFile = files.map(({ bytes }) => split?.(bytes) ?? [bytes]);
    await setUp?.(piecesByFile.flat());
    for (const [fileIndex, originals] of piecesByFile.entries()) {
      const shared: Uint8Array[] = [];
      for (const original of originals) shared.push((await compressInput?.(original)) ?? original);
      this.heats.push(
        contenders.map((contender) => ({
          contender,
          fileName: files[fileIndex].name,
          originals,
          inputs: shared.map((input, index) => contender.wrapInput?.(input, originals[index]) ?? input),
          compressedBytes: 0,
          elapsedMs: [],
        })),
      );
    }
    for (const contenderIndex of contenders.keys()) await this.warmUp(contenderIndex);
  }

  /** Times everyone on every file, and checks every output. Each round a different contender goes first. */
  async runRound(): Promise<void> {
    for (const heats of this.heats) {
      for (const turn of heats.keys()) {
        const heat = heats[(turn + this.roundCount) % heats.length];
        const startMs = performance.now();
        const outputs = await runHeat(heat);
        heat.elapsedMs.push(performance.now() - startMs);
        await verify(heat, outputs);
        heat.compressedBytes = totalBytes(this.race.compressInput ? heat.inputs : outputs);
      }
    }
    this.roundCount++;
  }

  /** Runs only our contenders, and nothing between their calls, so that a profile shows nothing else. */
  async runOurs(): Promise<void> {
    for (const heat of this.heats.flat()) if (heat.contender.isOurs) await runHeat(heat);
  }

  results(): ContenderResult[] {
    return this.race.contenders.map(({ name, isOurs = false }, index) => {
      const heats = this.heats.map((heatsOfFile) => heatsOfFile[index]);
      return {
        name,
        isOurs,
        compressedBytes: heats.reduce((sum, heat) => sum + heat.compressedBytes, 0),
        elapsedMs: heats.map((heat) => heat.elapsedMs),
      };
    });
  }

  private async warmUp(contenderIndex: number): Promise<void> {
    const endMs = performance.now() + WARM_UP_MS;
    for (let turn = 0; performance.now() < endMs; turn++) {
      await runHeat(this.heats[turn % this.heats.length][contenderIndex]);
    }
  }
}

async function runHeat({ contender, inputs, originals }: Heat): Promise<Uint8Array[]> {
  const outputs: Uint8Array[] = [];
  for (let index = 0; index < inputs.length; index++) {
    const output = contender.run(inputs[index], originals[index].length);
    // A synchronous peer is not made to pay for a promise.
    outputs.push(output instanceof Uint8Array ? output : await output);
  }
  return outputs;
}

async function verify(
  { contender, inputs, originals, fileName }: Heat,
  outputs: Uint8Array[],
): Promise<void> {
  for (const [index, original] of originals.entries()) {
    const output = (await contender.runAndKeep?.(inputs[index], original.length)) ?? outputs[index];
    const restored = (await contender.restore?.(output, original.length)) ?? output;
    if (!areEqual(restored, original)) throw new Error(`${contender.name} gave wrong bytes for ${fileName}`);
  }
}

function areEqual(first: Uint8Array, second: Uint8Array): boolean {
  if (first.length !== second.length) return false;
  for (let index = 0; index < first.length; index++) if (first[index] !== second[index]) return false;
  return true;
}

function totalBytes(arrays: Uint8Array[]): number {
  return arrays.reduce((sum, array) => sum + array.length, 0);
}
