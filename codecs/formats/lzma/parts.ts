import { hex } from '../../core/errors.ts';
import { describeBytes } from '../../core/units.ts';
import { partDefiners } from '../../structure/part-types.ts';
import type { FieldType, PartType } from '../../structure/trace.ts';
import { showProperties } from './properties.ts';

const { part, field } = partDefiners(() => ({
  title: 'The LZMA specification',
  url: 'https://www.7-zip.org/sdk.html',
}));

const coded = (...[label, bits, note, show]: [string, FieldType['bits'], string, FieldType['show']?]) => ({
  ...field(label, bits, '', note, show),
  isRangeCoded: true,
});
const copy = (label: string, note: string): PartType => part(label, '', note, { isRangeCoded: true });

const showByte = (byte: number): string =>
  byte > 0x20 && byte < 0x7f ? `${hex(byte, 2)} (${String.fromCharCode(byte)})` : hex(byte, 2);
const showLessOne = (value: number): string => `${value} (${describeBytes(value + 1)})`;

export const FILE = part('Stream', '', 'A short header and one run of LZMA packets, with no checksum.', {
  isFrame: true,
});
export const HEADER = part('Header', '', 'The settings that the decoder needs.');
export const ZIP_VERSION: FieldType = field(
  'SDK version',
  'header',
  '',
  'The version of the LZMA SDK that wrote this ZIP entry.',
  (value) => `${value & 0xff}.${value >> 8}`,
);
export const ZIP_PROPERTIES_SIZE = field(
  'Properties size',
  'header',
  '',
  'The bytes of settings that follow, which must be 5.',
);
export const PROPERTIES = field(
  'LZMA properties',
  'header',
  '',
  'How many bits of the last byte (lc) and of the position (lp, pb) the model looks at.',
  showProperties,
);
export const DICTIONARY_SIZE = field(
  'Dictionary size',
  'header',
  '',
  'How far back a match may reach.',
  (value) => `${value} (${describeBytes(value)})`,
);
export const CONTENT_SIZE = field(
  'Uncompressed size',
  'header',
  '',
  'The bytes that the file decodes to. If it is unknown, an end marker ends the data.',
);

export const STRETCH = part(
  'Packets',
  '',
  'A stretch of one unbroken run of packets. The file marks no boundary here: Inspect cuts the run to show it.',
);
export const FIRST_BYTE = field(
  'Range coder start',
  'padding',
  '',
  'The first byte of a range coder is always 0.',
);
export const LAST_BYTES: FieldType = coded(
  'Range coder end',
  'padding',
  'The encoder ends by writing out all 32 bits of its interval, most of which no decision needs.',
);

export const LITERAL: FieldType = coded(
  'Literal',
  'literal',
  'One byte, coded bit by bit with probabilities that the byte before it picks.',
  showByte,
);
export const MATCHED_LITERAL: FieldType = coded(
  'Matched literal',
  'literal',
  'The first byte after a copy. The byte that the copy would have made next serves as a hint, up to the first bit that differs.',
  showByte,
);
export const END_MARKER: FieldType = coded(
  'End marker',
  'header',
  'A match with a distance of 2³², which ends the data.',
);

/** By the kind of packet, from MATCH on. */
export const COPIES = [
  copy('Match', 'Copies earlier output from a new distance, which becomes repeat distance 0.'),
  copy('Short repeat', 'Copies one byte from the latest distance, with no length to code.'),
  copy('Repeat 0', 'Copies from the latest distance again.'),
  ...['second', 'third', 'fourth'].map((place, index) =>
    copy(`Repeat ${index + 1}`, `Copies from the ${place} latest distance, which moves to the front.`),
  ),
];
export const PACKET_KIND: FieldType = coded(
  'Packet kind',
  'match-length',
  'Two decisions: that this is a copy, and whether it repeats a distance.',
  (isRepeat) => (isRepeat ? 'repeat' : 'match'),
);
export const REPEAT_CHOICE: FieldType = coded(
  'Repeat choice',
  'offset',
  'Which of the four latest distances is used again.',
  (distance) => `distance ${distance}`,
);
export const LENGTH: FieldType = coded('Length', 'match-length', 'How many bytes to copy, from 2 to 273.');
export const DISTANCE: FieldType = coded(
  'Distance',
  'offset',
  'How far back the copy starts, coded less one: a slot for its size and two highest bits, then the rest.',
);

const CHUNK_RESETS = ['nothing', 'the state', 'the state and properties', 'everything'];

function showControl(control: number): string {
  if (control >= 0x80) return `LZMA, resets ${CHUNK_RESETS[(control >> 5) & 3]}`;
  return ['end of the data', 'stored, resets the dictionary', 'stored'][control] ?? 'invalid';
}

const lzma2 = partDefiners((section) => ({
  title: `The .xz File Format §${section}`,
  url: 'https://tukaani.org/xz/xz-file-format.txt',
}));

export const CHUNK = lzma2.part(
  'Chunk',
  '5.3.1',
  'Up to 64 KiB of LZMA or stored data behind a short header.',
);
export const CHUNK_CONTROL = lzma2.field(
  'Chunk control',
  'header',
  '5.3.1',
  'The kind of chunk; for LZMA, its low five bits are the top of the unpacked size.',
  (control) => `${hex(control, 2)} (${showControl(control)})`,
);
export const CHUNK_UNPACKED_SIZE = lzma2.field(
  'Unpacked size',
  'header',
  '5.3.1',
  'The bytes that the chunk decodes to, less one.',
  showLessOne,
);
export const CHUNK_PACKED_SIZE = lzma2.field(
  'Packed size',
  'header',
  '5.3.1',
  'The bytes of LZMA data in the chunk, less one.',
  showLessOne,
);
export const STORED_DATA = lzma2.field(
  'Stored data',
  'literal',
  '5.3.1',
  'Bytes that LZMA could not make smaller.',
);
