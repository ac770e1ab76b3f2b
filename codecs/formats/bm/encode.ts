/**
 * Slides a fingerprint of 50 bytes over the input and looks each up among the dictionary's blocks. A block that really
 * agrees is extended both ways and written as a copy. The bounds are those that give the original's own bytes.
 */
import { writeVarint } from '../../bits/varint.ts';
import type { Coding } from '../../core/coding.ts';
import type { Input } from '../../core/input.ts';
import { WHOLE_INPUT_LIMITS } from '../../core/limits.ts';
import { notice } from '../../core/notices.ts';
import type { Settings } from '../../core/options.ts';
import { commonLength } from '../../lz/match.ts';
import { Output } from '../../lz/output.ts';
import { BLOCK_BYTES, buildTable, fingerprintOf, slide, type BlockTable } from './table.ts';

const WHY_NOTHING_SHRINKS =
  'Bentley-McIlroy copies only from a dictionary, never from the input itself, so nothing shrinks';

export function* encode(input: Input, settings: Settings): Coding {
  const data = yield* input.readAll(WHOLE_INPUT_LIMITS.encode, 'Bentley-McIlroy');
  const [dictionary = new Uint8Array(0)] = settings.dictionaries;
  if (dictionary.length === 0) {
    yield notice(
      'not-compressed',
      `${WHY_NOTHING_SHRINKS} without one. Choose a dictionary, such as an earlier version of the file`,
    );
  } else if (dictionary.length <= BLOCK_BYTES) {
    yield notice(
      'not-compressed',
      `${WHY_NOTHING_SHRINKS} unless the dictionary is longer than ${BLOCK_BYTES} bytes`,
    );
  }
  yield writeSections(data, dictionary, buildTable(dictionary));
}

export function writeSections(data: Uint8Array, dictionary: Uint8Array, table: BlockTable): Uint8Array {
  const output = new Output();
  let doneEnd = 0;
  const writeLiteralsUpTo = (end: number): void => {
    if (end === doneEnd) return;
    writeVarint(output, end - doneEnd);
    output.append(data, doneEnd, end - doneEnd);
  };
  let fingerprint: number | undefined;
  for (let position = 0; table.size > 0 && position + BLOCK_BYTES < data.length; position++) {
    fingerprint =
      fingerprint === undefined
        ? fingerprintOf(data, position)
        : slide(fingerprint, data[position - 1], data[position + BLOCK_BYTES - 1]);
    const offset = table.get(fingerprint);
    if (offset === undefined) continue;
    const aheadBytes = commonLength(
      dictionary,
      offset,
      data,
      position,
      Math.min(dictionary.length - offset, data.length - position),
    );
    if (aheadBytes < BLOCK_BYTES) continue;
    const maxBehindBytes = Math.min(BLOCK_BYTES - 1, position - doneEnd, offset);
    let behindBytes = 0;
    while (
      behindBytes < maxBehindBytes &&
      dictionary[offset - behindBytes - 1] === data[position - behindBytes - 1]
    )
      behindBytes++;
    writeLiteralsUpTo(position - behindBytes);
    for (const value of [0, offset - behindBytes, behindBytes + aheadBytes]) writeVarint(output, value);
    doneEnd = position += aheadBytes;
    fingerprint = undefined;
  }
  writeLiteralsUpTo(data.length);
  return output.view();
}
