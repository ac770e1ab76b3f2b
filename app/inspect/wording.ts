import type { Range } from '../../workers/inspect/views.ts';
import { formatBytes, formatCount } from '../ui/numbers.ts';

export function counted(amount: number, noun: string): string {
  return `${formatCount(amount)} ${noun}${amount === 1 ? '' : 's'}`;
}

/** Whole bytes as bytes, and anything else as bits unless it is long. */
export function formatBits({ start, end }: Range): string {
  const isAligned = start % 8 === 0 && end % 8 === 0;
  return isAligned || end - start >= 8192 ? formatBytes((end - start) / 8) : counted(end - start, 'bit');
}

/** The first and the last, both included. */
export function formatRange({ start, end }: Range): string {
  return end - start > 1 ? `${formatCount(start)}–${formatCount(end - 1)}` : formatCount(start);
}

/** Takes decimal, with or without commas, and hexadecimal after `0x`. */
export function parseOffset(text: string, byteCount: number): number | undefined {
  const digits = text.trim().replaceAll(',', '');
  return /^(\d+|0x[\da-f]+)$/i.test(digits) && Number(digits) < byteCount ? Number(digits) : undefined;
}

export function contains(range: Range | undefined, position: number | undefined): boolean {
  return !!range && position !== undefined && position >= range.start && position < range.end;
}
