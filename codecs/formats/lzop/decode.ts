/** Reads an lzop file: one member or several, whose contents are joined. */
import type { Coding } from '../../core/coding.ts';
import { count } from '../../core/errors.ts';
import type { Input } from '../../core/input.ts';
import { notice, reportCheck } from '../../core/notices.ts';
import type { Settings } from '../../core/options.ts';
import { joinedStreams } from '../../structure/joined-streams.ts';
import type { Trace } from '../../structure/trace.ts';
import { StreamDecoder } from '../lzo1x/block-decoder.ts';
import { readBlock } from './block.ts';
import { FLAG, MAGIC } from './constants.ts';
import { readHeader } from './header.ts';

const MOST_NAMED_FILES = 200;

export const decode = joinedStreams({ name: 'lzop member', magics: [MAGIC] }, decodeMembers);

function* decodeMembers(input: Input, settings: Settings, trace?: Trace): Coding {
  const decoder = new StreamDecoder();
  const files: string[] = [];
  let memberCount = 0;
  try {
    do {
      const header = yield* readHeader(input, settings.checksum !== false, trace);
      let contentBytes = 0;
      for (let blockBytes = -1; blockBytes !== 0; contentBytes += blockBytes) {
        blockBytes = yield* readBlock(input, header, decoder, settings, trace);
      }
      trace?.close();
      yield* reportCheck(settings, (header.flags & (FLAG.contentAdler32 | FLAG.contentCrc32)) !== 0);
      if (++memberCount > MOST_NAMED_FILES) continue;
      files.push(
        `${header.name ? JSON.stringify(header.name) : 'one with no name'} (${count(contentBytes, 'byte')})`,
      );
    } while (yield* isAtMember(input));
  } finally {
    decoder.release();
  }
  if (memberCount > 1) {
    const rest = memberCount > files.length ? ` and ${memberCount - files.length} more` : '';
    const message = `This holds ${memberCount} files, which are joined in order: ${files.join(', ')}${rest}.`;
    yield notice('reshaped', message);
  }
}

/** The start of a magic number at the very end counts too, so that a cut there is reported. */
function* isAtMember(input: Input): Coding<boolean> {
  yield* input.fill(MAGIC.length);
  return input.available > 0 && input.peek(MAGIC.length).every((byte, index) => byte === MAGIC[index]);
}
