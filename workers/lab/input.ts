/** Takes the Lab's files through the shared reading path. */
import { CodecError } from '../../codecs/core/errors.ts';
import type { Opened } from '../reading/chain.ts';
import { readContent } from '../reading/content.ts';

/** `content` decodes and decompresses, `entries` also unpacks an archive, and `patch` leaves a zstd file as it is. */
export type ReadingDepth = 'content' | 'entries' | 'patch';

export interface Content extends Opened {
  /** The files of an archive. The last reading is then its unpacking. */
  entries?: Pick<Opened, 'name' | 'blob'>[];
  /** Why it was read no further. */
  problem?: string;
}

async function readInput(file: Opened, depth: ReadingDepth): Promise<Content> {
  if (depth === 'patch' && (file.format === 'zstd' || file.format === 'bm')) return file;
  try {
    return await readContent(file);
  } catch (error) {
    if (!(error instanceof CodecError)) throw error;
    return { ...file, problem: `“${file.name}” could not be read. ${error.message}` };
  }
}

export async function readInputs({
  files,
  depth,
}: {
  files: readonly Opened[];
  depth: ReadingDepth;
}): Promise<Content[]> {
  const contents: Content[] = [];
  for (const file of files) contents.push(await readInput(file, depth));
  return contents;
}
