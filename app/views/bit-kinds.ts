import type { BitKind } from '../../codecs/structure/trace.ts';

/** What bits are spent on, in the order that budgets list them. */
export const BIT_KIND_STYLES: Record<BitKind, { label: string; colour: string }> = {
  header: { label: 'Headers', colour: 'var(--bits-header)' },
  table: { label: 'Tables', colour: 'var(--bits-table)' },
  literal: { label: 'Literals', colour: 'var(--bits-literal)' },
  'literal-length': { label: 'Literal lengths', colour: 'var(--bits-literal-length)' },
  'match-length': { label: 'Match lengths', colour: 'var(--bits-match-length)' },
  offset: { label: 'Offsets', colour: 'var(--bits-offset)' },
  dictionary: { label: 'Dictionary words', colour: 'var(--bits-dictionary)' },
  checksum: { label: 'Checksums', colour: 'var(--bits-checksum)' },
  padding: { label: 'Padding', colour: 'var(--bits-padding)' },
  payload: { label: 'Payload', colour: 'var(--text-muted)' },
  unread: { label: 'Not read', colour: 'var(--border)' },
};

export const BIT_KIND_ORDER = Object.keys(BIT_KIND_STYLES) as BitKind[];

/** A colour faint enough to go behind text. */
export function tint(colour: string, percent = 34): string {
  return `color-mix(in srgb, ${colour} ${percent}%, transparent)`;
}
