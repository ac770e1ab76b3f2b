/** The native tools' own benchmarks, as the ceiling. */
import { spawnSync } from 'node:child_process';
import { findOnPath } from '../../scripts/commands.js';
import type { InputFile } from './inputs.ts';
import type { NativeBenchmark } from './job.ts';

export interface NativeResult {
  name: string;
  compressedBytes: number;
  megabytesPerSecond: number;
}

/** Such as `-3  8698027 (3.375) 210.11 MB/s  803.4 MB/s`: the level, the size, then each direction's speed. */
const RESULT_LINE = /^-\d+\s+(\d+) \([\d.]+\)\s+([\d.]+) MB\/s\s+([\d.]+) MB\/s/m;

/** One run measures both directions. */
const outputs = new Map<string, string>();

function outputOf(tool: string, toolArguments: string[]): string {
  const key = JSON.stringify([tool, toolArguments]);
  if (!outputs.has(key))
    outputs.set(key, spawnSync(tool, toolArguments, { encoding: 'utf8' }).output.join(''));
  return outputs.get(key)!;
}

/** Undefined where the tool is not installed. */
export function runNative(
  { tool, level, direction }: NativeBenchmark,
  files: InputFile[],
): NativeResult | undefined {
  if (!findOnPath(tool)) {
    console.error(`${tool} is not installed, so it has no row.`);
    return undefined;
  }
  const output = outputOf(tool, ['-q', `-b${level}`, '-i1', ...files.map((file) => file.path)]);
  const match = RESULT_LINE.exec(output);
  if (!match) throw new Error(`${tool} -b printed no result that can be read: ${output}`);
  const version = /\d+\.\d+\.\d+/.exec(outputOf(tool, ['-V']))?.[0];
  return {
    name: `native \`${tool} -b${level}\` ${version}`,
    compressedBytes: Number(match[1]),
    megabytesPerSecond: Number(direction === 'encode' ? match[2] : match[3]),
  };
}
