/** Makes and applies patches: the new file, compressed with the old one as its dictionary. */
import { startsWith } from '../../codecs/core/bytes.ts';
import { CodecError } from '../../codecs/core/errors.ts';
import { MiB } from '../../codecs/core/limits.ts';
import type { Options } from '../../codecs/core/options.ts';
import { zstd } from '../../codecs/formats/zstd/descriptor.ts';
import { compress, decompress, detect } from '../../codecs/index.ts';
import { countSteps, readBytes, toFile, toOutput, type LabContext, type LabOutput } from './experiment.ts';
import { lookInside, originsOf } from './inspection.ts';
import { mapPatch, type PatchMap } from './patch-map.ts';

const MOST_FILE_BYTES = 256 * MiB;
/** RFC 8878 §3.1.1.1.1: the frame header's descriptor follows the magic number. */
const DESCRIPTOR_OFFSET = 4;
const CHECKSUM_FLAG = 4;

export type PatchMethod = 'zstd' | 'bm';

export interface PatchReport {
  patches: Record<PatchMethod, { output: LabOutput; map: PatchMap }>;
  /** The new file compressed with no help from the old. */
  plain: LabOutput;
}

export interface AppliedPatch {
  newFile: File;
  patch: LabOutput;
  /** The patch has a checksum, and the result matches it. */
  isVerified: boolean;
}

async function readWhole(role: string, file: File): Promise<Uint8Array> {
  if (file.size <= MOST_FILE_BYTES) return readBytes(file);
  const reason = `The ${role} has ${file.size} bytes, but the Lab takes at most ${MOST_FILE_BYTES / MiB} MiB. For larger files use Compress, with the old file as a dictionary of plain content.`;
  throw new CodecError('limit', reason);
}

export async function makePatches(
  { oldFile, newFile, level }: { oldFile: File; newFile: File; level: number },
  context: LabContext,
): Promise<PatchReport> {
  const begin = countSteps(context, 6);
  begin('Reading the files');
  const [oldBytes, newBytes] = [await readWhole('old file', oldFile), await readWhole('new file', newFile)];
  const reference: Options = { dictionary: oldBytes, dictionaryKind: 'raw' };
  const make = async (
    method: PatchMethod,
    extension: string,
    options: Options,
  ): Promise<PatchReport['patches']['zstd']> => {
    begin('Making a patch');
    const patch = await compress(method, newBytes, options);
    begin('Tracing its copies');
    const map = mapPatch(
      originsOf(await lookInside(method, patch, reference), oldBytes.length),
      newBytes.length,
    );
    return { output: patchOutput(`${newFile.name}.patch${extension}`, method, patch, oldFile), map };
  };
  const patches = {
    zstd: await make('zstd', '.zst', { ...reference, level }),
    bm: await make('bm', '.bm', reference),
  };
  begin('Compressing the new file alone');
  return {
    patches,
    plain: toOutput(`${newFile.name}.zst`, 'zstd', await compress('zstd', newBytes, { level })),
  };
}

function patchOutput(name: string, method: PatchMethod, patch: Uint8Array, oldFile: File): LabOutput {
  return toOutput(name, method, patch, {
    dictionary: oldFile,
    ...(method === 'zstd' && { dictionaryKind: 'raw' }),
  });
}

/** A zstd patch is known by its first bytes. Nothing marks a Bentley-McIlroy patch, so `method` has to ask for it. */
export async function applyPatch(
  { oldFile, patch, method }: { oldFile: File; patch: File; method: PatchMethod },
  context: LabContext,
): Promise<AppliedPatch> {
  context.report({ activity: 'Reading the files', fraction: 0 });
  const [oldBytes, patchBytes] = [await readWhole('old file', oldFile), await readWhole('patch', patch)];
  const format = detect(patchBytes) === 'zstd' ? 'zstd' : method;
  if (format === 'zstd' && detect(patchBytes) !== 'zstd') {
    const advice =
      detect(oldBytes) === 'zstd'
        ? 'The old file looks like one, so the two may be swapped.'
        : 'If it is a Bentley-McIlroy patch, choose that method.';
    throw new CodecError('unknown-format', `“${patch.name}” is not a zstd patch. ${advice}`);
  }
  const newBytes = await decompress(patchBytes, {
    format,
    dictionary: oldBytes,
    dictionaryKind: 'raw',
    onProgress: ({ bytesProcessed }) =>
      context.report({ activity: 'Applying the patch', fraction: bytesProcessed / patch.size }),
  }).catch((error: unknown) => {
    throw error instanceof CodecError ? inPatchWords(error, oldFile.name) : error;
  });
  const name = patch.name.replace(/(\.patch)?\.(zst|bm)$|\.patch$/, '');
  return {
    newFile: toFile(newBytes, name && name !== patch.name ? name : `${oldFile.name}.new`),
    patch: patchOutput(patch.name, format, patchBytes, oldFile),
    isVerified:
      startsWith(patchBytes, zstd.magics[0]) && (patchBytes[DESCRIPTOR_OFFSET] & CHECKSUM_FLAG) !== 0,
  };
}

/** With the wrong old file, either a copy reaches outside it or the checksum fails. A damaged patch looks the same. */
function inPatchWords(error: CodecError, oldName: string): CodecError {
  if (error.code === 'truncated')
    return new CodecError('truncated', 'The patch ends too soon: part of it is missing.');
  if (!['checksum', 'corrupt', 'dictionary'].includes(error.code)) return error;
  const sign =
    error.code === 'checksum'
      ? 'the result fails the patch’s checksum'
      : 'its instructions cannot be carried out';
  const reason = `This patch does not fit the old file “${oldName}”: ${sign}. Choose the exact old file that the patch was made from. If this is that file, the patch is damaged.`;
  return new CodecError(error.code, reason);
}
