/** The geometry and colours of the decoded output. */
import { glyphOf, upperHex } from '../../codecs/core/byte-text.ts';
import type { Range, SelectedSequence } from '../../workers/inspect/views.ts';

export type Notation = 'lines' | 'text' | 'hex';
export type Colouring = 'matches' | 'cost';

export const OUTPUT_ROW_PX = 20;
export const CELL_PX: Record<Notation, number> = { lines: 7.5, text: 7.5, hex: 20 };
export const COST_MARGIN_PX = 62;
export const HOTTEST_BITS = 10;

export interface OutputLayout {
  notation: Notation;
  bytesPerRow: number;
  /** The width of all that stands left of the bytes. */
  gutterPx: number;
}

export function layOutOutput(notation: Notation, widthPx: number, outputBytes: number): OutputLayout {
  const scrollBarPx = 16;
  const gutterPx =
    18 + 6.7 * outputBytes.toLocaleString('en-US').length + (notation === 'lines' ? COST_MARGIN_PX + 7 : 0);
  const fitting = Math.floor((widthPx - gutterPx - scrollBarPx) / CELL_PX[notation]);
  return { notation, gutterPx, bytesPerRow: Math.max(4, fitting - (fitting % 4)) };
}

const UTF8 = new TextDecoder('utf-8', { ignoreBOM: true });
const WHITE_SPACE_GLYPHS: Record<number, string> = { 0x09: '→', 0x0d: '←' };

/** One text for each byte. In lines, a UTF-8 character stands in its first byte's cell, and its others are blank. */
export function cellTexts(bytes: Uint8Array, notation: Notation): string[] {
  const texts = Array.from(bytes, (byte) => (notation === 'hex' ? upperHex(byte) : glyphOf(byte)));
  if (notation !== 'lines') return texts;
  bytes.forEach((byte, index) => {
    texts[index] = WHITE_SPACE_GLYPHS[byte] ?? texts[index];
    if (byte < 0xc2) return;
    const end = index + (byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4);
    const character = UTF8.decode(bytes.subarray(index, end));
    if (/^[^\p{C}\ufffd]$/u.test(character)) texts.fill('', index, end)[index] = character;
  });
  return texts;
}

/** One hue that deepens with the cost, so that it reads the same to every eye. */
export function heatColour(bits: number): string {
  return `color-mix(in srgb, var(--bits-checksum) ${Math.round(70 * Math.min(1, bits / HOTTEST_BITS))}%, transparent)`;
}

/** Where a match's bytes go, and where they come from: in the dictionary if it has a `dictionarySource`. */
export function rangesOfMatch(sequence: SelectedSequence): { target: Range; source: Range } {
  const { outputStart, literalLength, matchLength, offset, dictionarySource } = sequence;
  const start = outputStart + literalLength;
  const sourceStart = dictionarySource?.start ?? start - offset;
  return {
    target: { start, end: start + matchLength },
    source: { start: sourceStart, end: sourceStart + matchLength },
  };
}

export interface Point {
  x: number;
  y: number;
}

/** An SVG path between two cells, which arrives from below. Within one row it hangs under the row. */
export function arcBetween(from: Point, to: Point): string {
  const edge = OUTPUT_ROW_PX / 2 - 2;
  const end = `${to.x} ${to.y + edge}`;
  if (from.y === to.y) {
    const sag = from.y + edge + OUTPUT_ROW_PX;
    return `M${from.x} ${from.y + edge}C${from.x} ${sag} ${to.x} ${sag} ${end}`;
  }
  const pull = Math.min(90, (from.y - to.y) / 2);
  return `M${from.x} ${from.y - edge}C${from.x} ${from.y - edge - pull} ${to.x} ${to.y + edge + pull} ${end}`;
}
