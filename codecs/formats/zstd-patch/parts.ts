import { hex } from '../../core/errors.ts';
import { describeBytes } from '../../core/units.ts';
import { named, partDefiners } from '../../structure/part-types.ts';

const { part, field, magic } = partDefiners((section) => ({ title: `Bitlens patch format: ${section}` }));
const HASH = 'the SHA-256 of the SHA-256s of its pieces';

export const HEADER = part(
  'Patch header',
  'Header',
  'A skippable frame that tells which old file this patch is for, and which new file it makes.',
);
export const MAGIC = magic(
  'Magic number',
  'Header',
  'A skippable frame’s magic and size, then the letters “BLPT”.',
);
export const VERSION = field(
  'Version',
  'header',
  'Header',
  'A reader refuses a version that it does not know.',
);
export const LAYOUT = field(
  'Layout',
  'header',
  'Header',
  'One frame against all of the old file, which the zstd tool can apply, or one for each stretch of the new file.',
  named('one frame', 'stretches'),
);
export const PIECE_LOG = field(
  'Piece log',
  'header',
  'Header',
  'Files are hashed in pieces of 2 to this power in bytes, and a stretch is one such piece.',
  (log) => `${log} (${describeBytes(2 ** log)})`,
);
export const RESERVED = field('Reserved', 'padding', 'Header', 'Kept for later versions, and always 0.');
export const OLD_SIZE = field('Old size', 'header', 'Header', 'The bytes in the old file.');
export const NEW_SIZE = field('New size', 'header', 'Header', 'The bytes in the new file.');
export const OLD_HASH = field('Old hash', 'checksum', 'Hashes', `Identifies the old file: ${HASH}.`);
export const NEW_HASH = field('New hash', 'checksum', 'Hashes', `Confirms the new file: ${HASH}.`);
export const HEADER_CRC = field(
  'Header checksum',
  'checksum',
  'Header',
  'The CRC-32 of the header so far, which tells a damaged patch from a wrong old file.',
  hex,
);

export const RANGE_LIST = part(
  'Range list',
  'Stretches',
  'A skippable frame that names the ranges of the old file which, joined, are the next frame’s dictionary.',
);
export const LIST_MAGIC = magic('Magic number', 'Stretches', 'Marks a skippable frame.', hex);
export const LIST_SIZE = field('List size', 'header', 'Stretches', 'The bytes of this list that follow.');
export const FRAME_SIZE = field(
  'Frame size',
  'header',
  'Stretches',
  'The bytes of the zstd frame after this list, so that stretches can be found without decoding.',
);
export const RANGE = field(
  'Old range',
  'header',
  'Stretches',
  'A range of the old file, stored as its distance from the one before and its length.',
);
export const UNOPENED_FRAME = part(
  'Frame',
  'Stretches',
  'A zstd frame, which cannot be decoded without the old file.',
  { isFrame: true },
);
export const FRAME_BYTES = field(
  'Compressed data',
  'payload',
  'Stretches',
  'Give the old file as the dictionary to look inside.',
);
