/** What the inspector says about LZW codes and `.Z` headers. */
import { hex } from '../../core/errors.ts';
import { describeByte } from '../../core/units.ts';
import { partDefiners, yesOrNo } from '../../structure/part-types.ts';
import type { FieldType, PartType } from '../../structure/trace.ts';
import type { Dialect } from './dialect.ts';

const z = partDefiners((section) => ({ title: `Unix compress format: ${section}` }));
const gif = partDefiners(() => ({
  title: 'GIF89a, Appendix F',
  url: 'https://www.w3.org/Graphics/GIF/spec-gif89a.txt',
}));
const tiff = partDefiners(() => ({ title: 'TIFF 6.0, Section 13' }));

export const HEADER = z.part('Header', 'header', 'Three bytes that mark the file and size its dictionary.');
export const MAGIC = z.magic('Magic number', 'header', 'These two bytes mark a .Z file.', (value) =>
  hex(value, 4),
);
export const MAX_BITS = z.field(
  'Widest code',
  'header',
  'header',
  'Codes grow to this many bits, which limits the dictionary.',
  (bits) => `${bits} bits`,
);
export const UNUSED_FLAGS = z.field('Unused flags', 'padding', 'header', 'Writers leave these two bits 0.');
export const BLOCK_MODE = z.field(
  'Block mode',
  'header',
  'header',
  'In block mode, code 256 clears the dictionary.',
  yesOrNo,
);

export type CodeParts = Record<'codes' | 'control' | 'sequence', PartType> &
  Record<'literal' | 'entry' | 'clear' | 'end' | 'groupPadding' | 'partialCode', FieldType>;

export function codeParts({ isGrouped, isMsbFirst }: Dialect): CodeParts {
  const { part, field } = isGrouped ? z : isMsbFirst ? tiff : gif;
  return {
    codes: part(
      'Codes',
      'codes',
      'Each code stands for a byte or a dictionary entry, and adds an entry itself.',
    ),
    control: part('Control', 'codes', 'Bits that steer the decoder and make no output.'),
    sequence: part(
      'Sequence',
      'codes',
      'Any codes of single bytes, then a code that repeats earlier output.',
    ),
    literal: field(
      'Literal code',
      'literal',
      'codes',
      'The lowest codes stand for single bytes.',
      describeByte,
    ),
    entry: field(
      'Dictionary code',
      'offset',
      'codes',
      'Names a dictionary entry, which is a string that the output has had before.',
    ),
    clear: field(
      'Clear code',
      'table',
      'codes',
      'Empties the dictionary and returns to the narrowest codes.',
    ),
    end: field('End code', 'header', 'codes', 'Marks the end of the data.'),
    groupPadding: field(
      'Group padding',
      'padding',
      'groups',
      'Codes come in groups of eight, and a clear or a change of width discards the rest of one.',
    ),
    partialCode: field(
      'Partial code',
      'padding',
      'codes',
      'Too few bits for a code, so the file has probably been cut short.',
    ),
  };
}

/** The type of a code that is the first of a greater width. */
export function widened(type: FieldType, width: number): FieldType {
  return {
    ...type,
    kind: 'width-change',
    label: `${type.label}, widened to ${width} bits`,
    note: `The dictionary has outgrown ${width - 1} bits, so codes take ${width} from this one on.`,
  };
}
