import { startsWith } from './bytes.ts';
import { CodecError } from './errors.ts';
import type { FormatDescriptor } from './format.ts';
import { showValue } from './options.ts';
import { isSkippableFrameAt, SKIPPABLE_HEADER_BYTES, skippableFrameBytes } from './skippable-frame.ts';

/** Formats by id and by magic. */
export class FormatRegistry {
  readonly formats: FormatDescriptor[] = [];
  /** Longest first. */
  private readonly magics: { magic: readonly number[]; format: FormatDescriptor }[] = [];

  constructor(formats: readonly FormatDescriptor[] = []) {
    for (const format of formats) this.register(format);
  }

  register(format: FormatDescriptor): void {
    if (this.find(format.id))
      throw new CodecError('bad-option', `The format id ${format.id} is registered twice`);
    const owners = new Map(this.magics.map((entry) => [entry.magic.join(), entry.format.id]));
    for (const magic of format.magics) {
      if (magic.length === 0)
        throw new CodecError('bad-option', `${format.id} has an empty magic, which would match every file`);
      const owner = owners.get(magic.join());
      if (owner) throw new CodecError('bad-option', `${format.id} has a magic that ${owner} already has`);
      owners.set(magic.join(), format.id);
    }
    this.formats.push(format);
    this.magics.push(...format.magics.map((magic) => ({ magic, format })));
    this.magics.sort((first, second) => second.magic.length - first.magic.length);
  }

  find(id: string): FormatDescriptor | undefined {
    return this.formats.find((format) => format.id === id);
  }

  get(id: string): FormatDescriptor {
    const format = this.find(id);
    if (format) return format;
    const known = this.formats.map((each) => each.id).join(', ');
    throw new CodecError('unknown-format', `There is no format ${showValue(id)}. The formats are ${known}`);
  }

  /**
   * How many bytes from the start of a file `detect` needs at least. Ask again with the longer head until the answer is
   * no more than its length, or the file has ended. It never asks for a byte that cannot change a match, since a
   * flushed stream may have no more to give.
   */
  headBytesNeeded(head: Uint8Array = new Uint8Array(0)): number {
    const offset = afterSkippableFrames(head);
    if (offset >= head.length) return offset + 1;
    const rest = head.subarray(offset);
    const mayGrowInto = (magic: readonly number[]): boolean =>
      [head, rest].some(
        (bytes) => bytes.length < magic.length && startsWith(bytes, magic.slice(0, bytes.length)),
      );
    if (this.magics.some(({ magic }) => mayGrowInto(magic))) return head.length + 1;
    // What matches nothing may yet be a skippable frame, and is otherwise quoted in the error.
    const isKnown = this.magics.some(({ magic }) => startsWith(rest, magic));
    return isKnown ? head.length : offset + SKIPPABLE_HEADER_BYTES;
  }

  /** The longest magic wins. Skippable frames with no known frame after them go to the format that claims them. */
  detect(head: Uint8Array): FormatDescriptor | undefined {
    const isSkipping = isSkippableFrameAt(head, 0);
    const offset = afterSkippableFrames(head);
    // A format's own magic may be a skippable frame.
    const match =
      this.magics.find(({ magic }) => startsWith(head, magic)) ??
      this.magics.find(({ magic, format }) => format.hasSkippableFrames && startsWith(head, magic, offset));
    return (
      match?.format ?? (isSkipping ? this.formats.find((format) => format.claimsSkippableFrames) : undefined)
    );
  }
}

function afterSkippableFrames(head: Uint8Array): number {
  let offset = 0;
  while (offset + SKIPPABLE_HEADER_BYTES <= head.length && isSkippableFrameAt(head, offset)) {
    offset += skippableFrameBytes(head, offset);
  }
  return offset;
}
