/** The filters that come before LZMA2, undone as its output streams past: The .xz File Format §5.3. */
import type { Coding } from '../../core/coding.ts';
import type { Converter } from './branch-filters.ts';

export interface Filter {
  convert: Converter;
  startOffset: number;
}

/** §5.3.3: each byte was stored less the one `distance` before it. */
export function deltaFilter(distance: number): Filter {
  const latest = new Uint8Array(256);
  const convert: Converter = (view, base) => {
    for (let index = 0, slot = base % 256; index < view.byteLength; index++, slot = (slot + 1) & 0xff) {
      view.setUint8(index, (latest[slot] = view.getUint8(index) + latest[(slot - distance) & 0xff]));
    }
    return view.byteLength;
  };
  return { convert, startOffset: 0 };
}

/** Bytes that may start an instruction wait for more. At the end they are final as they are; at a fault they are lost. */
export function* undoFilter(coding: Coding, { convert, startOffset }: Filter): Coding {
  let buffer = new Uint8Array(0);
  let heldBytes = 0;
  let address = startOffset;
  for (const step of coding) {
    if (!(step instanceof Uint8Array)) {
      yield step;
      continue;
    }
    const length = heldBytes + step.length;
    if (length > buffer.length) {
      const held = buffer.subarray(0, heldBytes);
      (buffer = new Uint8Array(2 * length)).set(held);
    }
    buffer.set(step, heldBytes);
    const finalBytes = convert(new DataView(buffer.buffer, 0, length), address);
    yield buffer.subarray(0, finalBytes);
    buffer.copyWithin(0, finalBytes, length);
    heldBytes = length - finalBytes;
    address += finalBytes;
  }
  yield buffer.subarray(0, heldBytes);
}
