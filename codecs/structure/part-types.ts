/** Shorthand for declaring the parts of a format. */
import type { BitKind, FieldType, PartType, SpecReference } from './trace.ts';

export interface PartDefiners {
  part(label: string, section: string, note: string, more?: Partial<PartType>): PartType;
  field(label: string, bits: BitKind, section: string, note: string, show?: FieldType['show']): FieldType;
  magic(label: string, section: string, note: string, show?: FieldType['show']): FieldType;
}

/** `cite` turns a section of the format's specification into a reference. A part's kind is its label in kebab case. */
export function partDefiners(cite: (section: string) => SpecReference): PartDefiners {
  const part: PartDefiners['part'] = (label, section, note, more) => ({
    kind: label.toLowerCase().replace(/[^a-z0-9]+/g, '-'),
    label,
    note,
    spec: cite(section),
    ...more,
  });
  return {
    part,
    field: (label, bits, section, note, show) => ({ ...part(label, section, note), bits, show }),
    magic: (label, section, note, show) => ({
      ...part(label, section, note),
      bits: 'header',
      show,
      isMagic: true,
    }),
  };
}

/** Shows a value with its meaning: "2 (compressed)". */
export function named(...names: string[]): (value: number) => string {
  return (value) => `${value} (${names[value] ?? 'reserved'})`;
}

export const yesOrNo = named('no', 'yes');

/** For `partDefiners`: cites sections of an RFC. */
export function citeRfc(number: number): (section: string) => SpecReference {
  return (section) => ({
    title: `RFC ${number} §${section}`,
    url: `https://www.rfc-editor.org/rfc/rfc${number}#section-${section}`,
  });
}
