/** A program written against release 1395114, which uses every export of every entry. It has to compile and run. */
import * as main from 'bitlens';
import type { ErrorCode, FormatId, Inspection, NamedLevel, Options, Progress } from 'bitlens';
import type { StructureNode, TrainingOptions } from 'bitlens';
import { BmCompressor } from 'bitlens/bm';
import { estimateSize, LzssCompressor, phraseCsv } from 'bitlens/lzss';
import { SegReader, SegWriter } from 'bitlens/seg';
import * as zstd from 'bitlens/zstd';
import type { FrameSize, SeekableFile, Sequence, SequenceOptions } from 'bitlens/zstd';

type Bytes = Uint8Array;
type ByteStream = TransformStream<Bytes, Bytes>;

const compress: (format: FormatId, data: Bytes, options?: Options) => Promise<Bytes> = main.compress;
const decompress: (data: Bytes, options?: Options) => Promise<Bytes> = main.decompress;
const compressStream: (format: FormatId, options?: Options) => ByteStream = main.compressStream;
const decompressStream: (options?: Options) => ByteStream = main.decompressStream;
const detect: (head: Bytes) => FormatId | undefined = main.detect;
const inspect: (data: Bytes, options?: Options) => Promise<Inspection> = main.inspect;
const train: (samples: readonly Bytes[], options?: TrainingOptions) => Promise<Bytes> = main.trainDictionary;
const frameSize: (data: Bytes) => FrameSize = zstd.frameSize;
const skippableFrame: (payload: Bytes, variant?: number) => Bytes = zstd.skippableFrame;
const openSeekable: (file: Bytes | Blob, options?: Options) => Promise<SeekableFile> = zstd.openSeekable;
const compressSequences: (data: Bytes, sequences: Iterable<Sequence>, options?: SequenceOptions) => Promise<Bytes> =
  zstd.compressSequences;

function check(what: string, actual: unknown, expected: unknown): void {
  if (String(actual) !== String(expected)) throw new Error(`${what}: ${actual}, but expected ${expected}`);
}

const utf8 = (text: string): Bytes => new TextEncoder().encode(text);
const data = utf8('abcd'.repeat(50));
const level: NamedLevel = 'fast';
const { signal } = new AbortController();

let progress: Progress | undefined;
const packed = await compress('zstd', data, { level, checksum: true, signal, onProgress: (each) => (progress = each) });
check('progress', [progress?.bytesRead, progress?.bytesProcessed, progress?.bytesWritten], [200, 200, packed.length]);
check('decompress', await decompress(packed, { format: 'zstd', maxOutputSize: 200, maxWindowSize: 2 ** 20 }), data);
check('detect', detect(packed), 'zstd');

const notices: string[] = [];
const padded = Uint8Array.of(...(await compress('gzip', data)), 0, 0);
await decompress(padded, { onNotice: (sentence: string) => notices.push(typeof sentence) });
check('onNotice', notices, 'string');

const source = new ReadableStream<Bytes>({ start: (controller) => (controller.enqueue(data), controller.close()) });
const reader = source
  .pipeThrough(compressStream('lz4', { flush: true, size: 200 }))
  .pipeThrough(decompressStream())
  .getReader();
const streamed: number[] = [];
for (let next = await reader.read(); !next.done; next = await reader.read()) streamed.push(...next.value);
check('streams', streamed, data);

// Without annotations too, a result may be replaced by any other array.
let inferred = await main.decompress(packed);
check('inferred', inferred, data);
inferred = data;
check('replaced', inferred, data);

const fault: unknown = await decompress(packed.subarray(0, 9)).catch((error: unknown) => error);
if (!(fault instanceof main.CodecError)) throw new Error('Not a CodecError');
const code: ErrorCode = fault.code;
check('error', [code, fault.name, fault.bitOffset, fault.message.startsWith(fault.reason)], 'truncated,CodecError,72,true');
check('new CodecError', new main.CodecError('corrupt', 'Bad', 9).message, 'Bad (at byte 1, bit 1)');

const sequences: Sequence[] = [{ literalLength: 4, matchLength: 196, offset: 4 }];
const frame = await compressSequences(data, sequences, { blockEnds: [200], checksum: false, contentSize: true });
const inspection = await inspect(frame);
const { kind, label, value, startBit, endBit }: StructureNode = inspection.root;
const shown: string | number | undefined = value;
check('root', [typeof kind, typeof label, typeof shown !== 'object', startBit, endBit], `string,string,true,0,${frame.length * 8}`);
check('children', [inspection.root.children().length, inspection.error], '1,');
const [{ literalLength, matchLength, offset }] = inspection.sequences();
check('sequences', [literalLength, matchLength, offset], [4, 196, 4]);
const { compressedSize, contentSize } = frameSize(frame);
check('frameSize', [compressedSize, contentSize], [frame.length, 200]);
check('skippableFrame', skippableFrame(Uint8Array.of(7), 1), [0x51, 0x2a, 0x4d, 0x18, 1, 0, 0, 0, 7]);

const seekable = await openSeekable(await compress('zstd', data, { seekableFrameSize: 64 }));
check('openSeekable', [seekable.size, seekable.frameCount, await seekable.read(63, 65)], [200, 4, utf8('da')]);

const samples = Array.from({ length: 50 }, (_, index) => utf8(`{"kind":"sample","number":${index * 37}}`));
const dictionary = await train(samples, { size: 512, signal, onProgress: (share: number) => share });
const small = await compress('zstd', samples[0], { dictionary, dictionaryKind: 'auto' });
check('trainDictionary', await decompress(small, { dictionary: [dictionary] }), samples[0]);

const lzss = new LzssCompressor({ dictionary: utf8('abcd') });
lzss.write(data);
const lzssBytes: Bytes = lzss.bytes();
const lzssLength: number = lzss.length;
const bypassed: boolean[] = [lzss.considerBypass(), lzss.isBypassed];
check('lzss', [lzssLength, bypassed], [estimateSize(data, { dictionary: utf8('abcd'), bypass: true }), false, false]);
check('phraseCsv', phraseCsv(lzssBytes, { dictionary: utf8('abcd') }).includes('61626364'), true);
lzss.reset();
const emptyLength = lzss.length;
lzss.write(data);
lzss.revert();
check('revert', lzss.length, emptyLength);

const table: Bytes = new BmCompressor(data).saveTable();
const patch: Bytes = new BmCompressor(data, { table }).compress(data);
check('bm', await decompress(patch, { format: 'bm', dictionary: data }), data);

const writer = new SegWriter({ minPatternScore: 1 });
for (const word of ['one', 'two', '', 'four']) writer.add(utf8(word));
writer.addUncompressed(utf8('five'));
const words = new SegReader(writer.finish());
const first: number = words.offset;
const counts: number[] = [words.wordCount, words.emptyWordCount];
const word: Bytes = words.next();
const found: boolean[] = [words.matchPrefix(utf8('t')), words.match(utf8('two')), words.hasNext];
words.seek(first);
const order: number = words.compare(utf8('zero'));
const skipped: number = words.skip();
check('seg', [counts, word, found, order !== 0, typeof skipped], [5, 1, utf8('one'), true, true, true, true, 'number']);

console.log('The program ran.');
