import { RECOVER_OPTION, VERIFY_CHECKSUM_OPTION } from '../../core/common-options.ts';
import type { FormatDescriptor } from '../../core/format.ts';
import { SINGLE_LEVEL } from '../../core/levels.ts';
import { MAX_RAW_BLOCK_BYTES, MAX_RAW_CONTENT_BYTES } from '../lz4/constants.ts';
import { lz4Block } from '../lz4/descriptor.ts';
import { snappyBlock } from '../snappy/descriptor.ts';
import { LZ4_JAVA_MAGIC, MOZILLA_MAGIC, SNAPPY_JAVA_MAGIC } from './constants.ts';

const aroundLz4 = { colour: lz4Block.colour, levels: lz4Block.levels, magics: [], options: [] };
const aroundSnappy = { colour: snappyBlock.colour, levels: SINGLE_LEVEL, magics: [], options: [] };
const wholeInputLimits = { encode: MAX_RAW_CONTENT_BYTES, decode: MAX_RAW_BLOCK_BYTES };

function coders(
  name: 'mozilla' | 'sizedLz4' | 'hadoopLz4' | 'hadoopSnappy' | 'snappyJava',
): Pick<FormatDescriptor, 'loadEncoder' | 'loadDecoder'> {
  return {
    loadEncoder: async () => (await import('./encode.ts'))[name],
    loadDecoder: async () => (await import('./decode.ts'))[name],
  };
}

export const wrappers: readonly FormatDescriptor[] = [
  {
    ...aroundLz4,
    ...coders('mozilla'),
    id: 'mozlz4',
    name: 'Mozilla LZ4',
    summary: "Firefox's bookmark backups, sessions and search settings.",
    magics: [MOZILLA_MAGIC],
    extensions: { '.mozlz4': '', '.jsonlz4': '.json', '.baklz4': '.json' },
    wholeInputLimits,
  },
  {
    ...aroundLz4,
    ...coders('sizedLz4'),
    id: 'lz4-sized',
    name: 'LZ4 block with size',
    summary: "A raw block after its decoded size, as Python's lz4.block writes it.",
    extensions: { '.lz4s': '' },
    wholeInputLimits,
  },
  {
    ...aroundLz4,
    ...coders('hadoopLz4'),
    id: 'lz4-hadoop',
    name: 'Hadoop LZ4',
    summary: "Raw LZ4 blocks in Hadoop's framing.",
    hidesCuts: 'between-blocks',
    extensions: { '.lz4': '' },
  },
  {
    ...aroundSnappy,
    ...coders('hadoopSnappy'),
    id: 'snappy-hadoop',
    name: 'Hadoop Snappy',
    summary: "Raw Snappy blocks in Hadoop's framing.",
    hidesCuts: 'between-blocks',
    extensions: { '.snappy': '' },
  },
  {
    ...aroundSnappy,
    ...coders('snappyJava'),
    id: 'snappy-java',
    name: 'snappy-java',
    summary: 'The stream of snappy-java, as Kafka and Spark use it.',
    magics: [SNAPPY_JAVA_MAGIC],
    hidesCuts: 'between-blocks',
    extensions: { '.snappy': '' },
  },
  {
    ...aroundLz4,
    id: 'lz4-java',
    name: 'lz4-java',
    summary: 'The LZ4Block stream of lz4-java, as Spark and Minecraft use it.',
    magics: [LZ4_JAVA_MAGIC],
    checksum: 'always',
    extensions: { '.lz4': '' },
    options: [VERIFY_CHECKSUM_OPTION, RECOVER_OPTION],
    loadEncoder: async () => (await import('./lz4-java.ts')).encode,
    loadDecoder: async () => (await import('./lz4-java.ts')).decode,
  },
];
