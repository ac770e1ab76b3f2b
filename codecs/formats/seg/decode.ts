/** Decodes a file to lines: every word, then a newline. */
import type { Coding } from '../../core/coding.ts';
import { count, cutShort } from '../../core/errors.ts';
import type { Input } from '../../core/input.ts';
import { WHOLE_INPUT_LIMITS } from '../../core/limits.ts';
import { notice } from '../../core/notices.ts';
import type { Settings } from '../../core/options.ts';
import type { Output } from '../../lz/output.ts';
import { decodeTokens } from '../../lz/tokens.ts';
import type { Trace } from '../../structure/trace.ts';
import { RecordDescriber, SegmentView } from './block-trace.ts';
import { RECORDS } from './parts.ts';
import { openSegment, type Segment } from './tables.ts';
import { WordParser } from './word.ts';
import { NEWLINE } from './words.ts';

export function* decode(input: Input, settings: Settings, trace?: Trace): Coding {
  const segment = openSegment(yield* input.readAll(WHOLE_INPUT_LIMITS.decode, 'Erigon seg'), trace);
  const view = trace && new SegmentView(segment);
  trace?.startHistory(view?.dictionary);
  const { wordCount, emptyWordCount, newlineCount } = yield* decodeTokens(
    {
      type: RECORDS,
      variant: 'words',
      startBit: segment.wordsStart * 8,
      windowBytes: 0,
      decode: (output, block) =>
        readWords(segment, output, view && block && new RecordDescriber(view, block)),
    },
    settings,
    trace,
  );
  if (wordCount !== segment.wordCount || emptyWordCount !== segment.emptyWordCount) {
    const message = `The header counts ${count(segment.wordCount, 'word')}, ${segment.emptyWordCount} of them empty, but the file holds ${wordCount}, ${emptyWordCount} of them empty`;
    yield notice('size-mismatch', message);
  }
  if (newlineCount > 0) {
    const message = `The words themselves hold ${count(newlineCount, 'newline')}, so the lines of the output are not the words. Inspect shows where each word ends`;
    yield notice('reshaped', message);
  }
}

interface Tally {
  wordCount: number;
  emptyWordCount: number;
  /** Inside words. */
  newlineCount: number;
}

function* readWords(segment: Segment, output: Output, describer?: RecordDescriber): Coding<Tally> {
  const { file } = segment;
  const word = new WordParser(segment);
  const { pieces } = word;
  const tally: Tally = { wordCount: 0, emptyWordCount: 0, newlineCount: 0 };
  for (let at = segment.wordsStart; at < file.length; at = word.end) {
    if (describer) describer.describe(word, at, tally.wordCount);
    else word.parse(at);
    for (let index = 0; index < pieces.length; index += 2) {
      const start = pieces[index];
      const byteCount = pieces[index + 1];
      for (let byte = start; byte < start + byteCount; byte++)
        if (file[byte] === NEWLINE) tally.newlineCount++;
      output.append(file, start, byteCount);
      if (output.isDue) yield* output.drain();
    }
    output.push(NEWLINE);
    tally.wordCount++;
    if (word.length === 0) tally.emptyWordCount++;
  }
  if (tally.wordCount < segment.wordCount) {
    throw cutShort(
      `after ${tally.wordCount} of the ${segment.wordCount} words that its header counts`,
      file.length * 8,
    );
  }
  return tally;
}
