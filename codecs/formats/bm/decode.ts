/** Sections to the end of the file: a count and that many literals, or 0 and a copy from the dictionary. */
import { VarintReader } from '../../bits/varint.ts';
import type { Coding } from '../../core/coding.ts';
import { CodecError, cutShort } from '../../core/errors.ts';
import type { Input } from '../../core/input.ts';
import { WHOLE_INPUT_LIMITS } from '../../core/limits.ts';
import type { Settings } from '../../core/options.ts';
import type { Output } from '../../lz/output.ts';
import { decodeTokens } from '../../lz/tokens.ts';
import { partDefiners } from '../../structure/part-types.ts';
import type { BlockTrace, Trace } from '../../structure/trace.ts';

const { part, field } = partDefiners((section) => ({ title: `Cloudflare bm stream: ${section}` }));
const SECTIONS = part(
  'Sections',
  'sections',
  'Runs of literals and copies from the dictionary, to the end of the file.',
);
const LITERAL_COUNT = field(
  'Literal count',
  'literal-length',
  'sections',
  'The number of literals that follow, as a varint.',
);
const LITERALS = field('Literals', 'literal', 'sections', 'Bytes that go to the output as they are.');
const COPY_MARKER = field(
  'Copy marker',
  'match-length',
  'sections',
  'A count of 0 says that a copy follows.',
);
const COPY_OFFSET = field(
  'Dictionary offset',
  'offset',
  'sections',
  'Where the copy starts, from the start of the dictionary.',
);
const COPY_LENGTH = field('Copy length', 'match-length', 'sections', 'The number of bytes to copy.');

export function* decode(input: Input, settings: Settings, trace?: Trace): Coding {
  const file = yield* input.readAll(WHOLE_INPUT_LIMITS.decode, 'Bentley-McIlroy');
  const [dictionary = new Uint8Array(0)] = settings.dictionaries;
  trace?.startHistory(dictionary);
  yield* decodeTokens(
    {
      type: SECTIONS,
      variant: 'delta',
      startBit: 0,
      windowBytes: 0,
      decode: (output, block) => readSections(file, dictionary, output, block),
    },
    settings,
    trace,
  );
}

function* readSections(file: Uint8Array, dictionary: Uint8Array, output: Output, trace?: BlockTrace): Coding {
  const varints = new VarintReader(file);
  while (varints.offset < file.length) {
    if (output.isDue) yield* output.drain();
    const startBit = varints.offset * 8;
    const literalCount = varints.read('the count of a section');
    const bodyBit = varints.offset * 8;
    trace?.openSequence();
    trace?.field(literalCount > 0 ? LITERAL_COUNT : COPY_MARKER, startBit, bodyBit, literalCount);
    if (literalCount > 0) {
      const presentCount = Math.min(literalCount, file.length - varints.offset);
      output.append(file, varints.offset, presentCount);
      varints.offset += presentCount;
      trace?.literals(LITERALS, bodyBit, varints.offset * 8, presentCount);
      if (presentCount < literalCount)
        throw cutShort(`inside a section of ${literalCount} literals`, file.length * 8);
      continue;
    }
    const offset = varints.read('the offset of a copy');
    const lengthBit = varints.offset * 8;
    trace?.field(COPY_OFFSET, bodyBit, lengthBit, offset);
    const length = varints.read('the length of a copy');
    trace?.field(COPY_LENGTH, lengthBit, varints.offset * 8, length);
    if (offset + length > dictionary.length) {
      const found = dictionary.length === 0 ? 'none was given' : `this one has ${dictionary.length} bytes`;
      const reason = `A copy takes ${length} bytes from offset ${offset} of the dictionary, but ${found}. Give the dictionary that the file was made with`;
      throw new CodecError('dictionary', reason, bodyBit);
    }
    const distance = output.length + dictionary.length - offset;
    output.append(dictionary, offset, length);
    trace?.closeSequence(length, length > 0 ? distance : 0);
  }
}
