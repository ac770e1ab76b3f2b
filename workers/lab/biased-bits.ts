/** How near zstd comes to the Shannon bound on independent bits that are 1 with probability p. */
import { seededRandom } from '../../codecs/core/random.ts';
import { compressZstd, type ZstdEngine } from './engines.ts';
import { countSteps, toOutput, type LabContext, type LabOutput } from './experiment.ts';
import { lookInside } from './inspection.ts';

/** Dense towards one half, where there is little left to gain. Above it, the picture is mirrored. */
const PROBABILITIES = [
  0.01, 0.025, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.375, 0.4, 0.41, 0.42, 0.425, 0.43, 0.44, 0.45, 0.46,
  0.47, 0.48, 0.5,
];

export interface BiasJob {
  engine: ZstdEngine;
  levels: readonly number[];
  byteCount: number;
  seed: number;
}

export interface BiasPoint {
  probability: number;
  /** For the share of ones that the sample really has. */
  boundBytes: number;
  outputBytes: number;
  /** Every block is stored raw. */
  isRaw: boolean;
}

export interface BiasCurve {
  level: number;
  points: BiasPoint[];
  /** The first p from which every output is raw. */
  givesUpAt: number | undefined;
  /** The output at that p, or else at the last. */
  example: LabOutput;
}

export function biasedBytes(
  probability: number,
  byteCount: number,
  seed: number,
): { bytes: Uint8Array; boundBytes: number } {
  const random = seededRandom(seed);
  const bytes = new Uint8Array(byteCount);
  let oneCount = 0;
  for (let bit = 0; bit < 8 * byteCount; bit++) {
    const value = Number(random() < probability);
    bytes[bit >> 3] |= value << (bit & 7);
    oneCount += value;
  }
  const information = (share: number): number => (share > 0 ? -share * Math.log2(share) : 0);
  const shareOfOnes = oneCount / (8 * byteCount);
  return { bytes, boundBytes: byteCount * (information(shareOfOnes) + information(1 - shareOfOnes)) };
}

export async function studyBiasedBits(
  { engine, levels, byteCount, seed }: BiasJob,
  context: LabContext,
): Promise<BiasCurve[]> {
  const begin = countSteps(context, PROBABILITIES.length * levels.length);
  const curves = new Map<number, BiasCurve>();
  for (const probability of PROBABILITIES) {
    const { bytes, boundBytes } = biasedBytes(probability, byteCount, seed);
    for (const level of levels) {
      begin(`Compressing bits with p = ${probability}`);
      const file = await compressZstd(engine, bytes, level);
      const isRaw = (await lookInside('zstd', file)).outline.blocks.every(
        ({ info }) => info.style === 'stored',
      );
      const earlier = curves.get(level);
      const points = [
        ...(earlier?.points ?? []),
        { probability, boundBytes, outputBytes: file.length, isRaw },
      ];
      if (isRaw && earlier?.givesUpAt !== undefined) {
        earlier.points = points;
      } else {
        const example = toOutput(`bits-${probability}-level-${level}.zst`, 'zstd', file);
        curves.set(level, { level, points, givesUpAt: isRaw ? probability : undefined, example });
      }
    }
  }
  return [...curves.values()];
}
