import type { Direction } from '../../core/coding.ts';
import type { Command, CommandFiles } from '../../core/format.ts';
import type { Settings } from '../../core/options.ts';
import { BLOCK_SIZES, FIRST_BLOCK_SIZE_CODE } from './constants.ts';

/** The tool takes these names for the standard streams and for no file at all. */
function asPath(name: string): string {
  return ['stdin', 'stdout', 'null'].includes(name) ? `./${name}` : name;
}

/** The tool cannot write a dictionary ID. Even with `--no-crc` it stops at a wrong header checksum, such as Kafka's. */
export function lz4Command(
  direction: Direction,
  settings: Settings,
  files: CommandFiles,
): Command | undefined {
  if (direction === 'encode' && settings.dictionaryId !== undefined && !settings.legacy) return undefined;
  if (direction === 'decode' && (settings.kafkaHeader || settings.checksum === false)) return undefined;
  const flags = direction === 'encode' ? encodingFlags(settings) : ['-d'];
  if (files.dictionary !== undefined) flags.push('-D', asPath(files.dictionary));
  return { arguments: ['lz4', ...flags, asPath(files.input), asPath(files.output)] };
}

function encodingFlags(settings: Settings): string[] {
  // Without -z, the tool decompresses any input whose name ends in .lz4.
  const flags = ['-z', settings.level < 0 ? `--fast=${-settings.level}` : `-${settings.level}`];
  if (settings.legacy) return [...flags, '-l'];
  if (typeof settings.blockSize === 'number') {
    flags.push(`-B${BLOCK_SIZES.indexOf(settings.blockSize) + FIRST_BLOCK_SIZE_CODE}`);
  }
  if (settings.linkedBlocks) flags.push('-BD');
  if (settings.blockChecksum) flags.push('-BX');
  if (settings.contentSize) flags.push('--content-size');
  if (settings.checksum === false) flags.push('--no-frame-crc');
  return flags;
}
