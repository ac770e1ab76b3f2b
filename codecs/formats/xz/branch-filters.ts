/**
 * Undoes the branch converters, The .xz File Format §5.3.2. An encoder turns the relative targets of calls into absolute
 * ones, so that calls of one function look alike. Each converter takes bytes whose first has the address `base`, restores
 * them in place, and returns how many are final; the rest may be the start of an instruction.
 */
export type Converter = (view: DataView, base: number) => number;

export interface BranchFilter {
  /** Instructions, and so the start offset, lie at multiples of this. */
  alignment: number;
  start(): Converter;
}

/** For processors whose instructions are all one word. `restore` returns the word, changed or not. */
function ofWords(isLittleEndian: boolean, restore: (word: number, address: number) => number): BranchFilter {
  const convert: Converter = (view, base) => {
    const end = view.byteLength & ~3;
    for (let index = 0; index < end; index += 4) {
      view.setInt32(index, restore(view.getInt32(index, isLittleEndian), (base + index) | 0), isLittleEndian);
    }
    return end;
  };
  return { alignment: 4, start: () => convert };
}

/** Takes `amount` from the field under `mask`, and leaves the other bits. */
const lessInField = (word: number, mask: number, amount: number): number =>
  (word & ~mask) | ((word - amount) & mask);

function restorePowerPc(word: number, address: number): number {
  return (word & 0xfc000003) === 0x48000001 ? lessInField(word, 0x03fffffc, address) : word;
}

/** ARM counts from two instructions on. */
function restoreArm(word: number, address: number): number {
  return word >>> 24 === 0xeb ? lessInField(word, 0x00ffffff, (address + 8) >>> 2) : word;
}

/** Only calls whose displacement fits 23 signed bits. */
function restoreSparc(word: number, address: number): number {
  if (word >>> 22 !== 0x100 && word >>> 22 !== 0x1ff) return word;
  return 0x40000000 | ((((word - (address >>> 2)) << 9) >> 9) & 0x3fffffff);
}

/** BL, and an ADRP whose page number fits 18 signed bits. Its two lowest bits lie apart from the rest. */
function restoreArm64(word: number, address: number): number {
  if (word >>> 26 === 0x25) return lessInField(word, 0x03ffffff, address >>> 2);
  if (((word >>> 24) & 0x9f) !== 0x90) return word;
  const stored = ((word >>> 29) & 3) | ((word >>> 3) & 0x1ffffc);
  if ((stored + 0x20000) & 0x1c0000) return word;
  const page = ((stored - (address >>> 12)) << 14) >> 14;
  return (word & 0x9f00001f) | ((page & 3) << 29) | ((page & 0x1ffffc) << 3);
}

/** BL is two halves with 11 bits of the target each. */
const convertThumb: Converter = (view, base) => {
  let index = 0;
  for (; index + 4 <= view.byteLength; index += 2) {
    const pair = view.getInt32(index, true);
    if ((pair & 0xf800f800) !== (0xf800f000 | 0)) continue;
    const target = (((pair & 0x7ff) << 11) | ((pair >>> 16) & 0x7ff)) - ((base + index + 4) >>> 1);
    view.setInt32(index, 0xf800f000 | ((target >>> 11) & 0x7ff) | ((target & 0x7ff) << 16), true);
    index += 2;
  }
  return index;
};

/** For bundle templates 16 to 31, a bit for each of the three slots that holds a branch. */
const IA64_BRANCH_SLOTS = [4, 4, 6, 6, 0, 0, 7, 7, 4, 4, 0, 0, 4, 4, 0, 0];

/** A bundle is a 5-bit template and three 41-bit instructions. */
const convertIa64: Converter = (view, base) => {
  const end = view.byteLength & ~15;
  for (let index = 0; index < end; index += 16) {
    const slots = IA64_BRANCH_SLOTS[(view.getUint8(index) & 31) - 16] ?? 0;
    for (let slot = 0; slot < 3; slot++) {
      if (!((slots >> slot) & 1)) continue;
      const at = (bit: number): [byte: number, shift: number] => {
        const place = 5 + 41 * slot + bit;
        return [index + (place >> 3), place & 7];
      };
      const [kindByte, kindShift] = at(9);
      // From here: 20 bits of the target, three others, its sign, and the opcode.
      const [targetByte, shift] = at(13);
      const word = view.getInt32(targetByte, true);
      const isCall = ((word >>> (shift + 24)) & 15) === 5;
      if (!isCall || (view.getUint16(kindByte, true) >> kindShift) & 7) continue;
      const stored = ((word >>> shift) & 0xfffff) | ((word >>> (shift + 3)) & 0x100000);
      const target = stored - ((base + index) >>> 4);
      const bits = (target & 0xfffff) | ((target & 0x100000) << 3);
      view.setInt32(targetByte, (word & ~(0x8fffff << shift)) | (bits << shift), true);
    }
  }
  return end;
};

const RISCV_AUIPC = 0x17;

/** JAL that links, and AUIPC with the instruction that uses its result. Returns how many bytes it has dealt with. */
function restoreRiscV(view: DataView, index: number, address: number): number {
  const word = view.getInt32(index, true);
  if ((word & 0xdff) === 0xef) {
    const target = (((word & 0xf000) << 5) | (view.getUint16(index + 2) << 1)) - address;
    const scattered =
      (target & 0xff000) | ((target & 0x800) << 9) | ((target & 0x7fe) << 20) | ((target & 0x100000) << 11);
    view.setInt32(index, (word & 0xfff) | scattered, true);
    return 4;
  }
  if ((word & 0x7f) !== RISCV_AUIPC) return 2;
  const next = view.getInt32(index + 4, true);
  const register = (word >>> 7) & 31;
  if (register !== 0 && register !== 2) {
    if ((next & 3) !== 3 || ((next >>> 15) & 31) !== register) return 6;
    // Bytes that only looked like a converted pair were swapped into the shape of a real one.
    view.setInt32(index, RISCV_AUIPC | (2 << 7) | (next << 12), true);
    view.setInt32(index + 4, (word & 0xfffff000) | (next >>> 20), true);
    return 8;
  }
  // A converted pair names register 2, and holds the rest of its second instruction and then the address.
  const realRegister = word >>> 27;
  if ((word & 0x3fff) !== 0x3117 || realRegister === 0 || realRegister === 2) return 4;
  const target = view.getInt32(index + 4) - address;
  view.setInt32(index, RISCV_AUIPC | (realRegister << 7) | ((target + 0x800) & 0xfffff000), true);
  view.setInt32(index + 4, (word >>> 12) | (target << 20), true);
  return 8;
}

const convertRiscV: Converter = (view, base) => {
  let index = 0;
  while (index + 8 <= view.byteLength) index += restoreRiscV(view, index, base + index);
  return index;
};

const isSignByte = (byte: number): boolean => byte === 0 || byte === 0xff;

/**
 * CALL and JMP with a near target. Nothing marks where an instruction starts, so an opcode just after another that was
 * left alone is converted only if that cannot change the verdict on the earlier one.
 */
function startX86(): Converter {
  let lastOpcode = -Infinity;
  /** Bit n: an opcode n + 1 bytes back was left alone. */
  let passed = 0;
  return (view, base) => {
    const end = view.byteLength - 4;
    let index = 0;
    for (; index < end; index++) {
      if ((view.getUint8(index) & 0xfe) !== 0xe8) continue;
      const gap = base + index - lastOpcode;
      lastOpcode = base + index;
      const near = gap > 3 ? 0 : (passed << (gap - 1)) & 7;
      const bytesBack = 32 - Math.clz32(near);
      const isRisky =
        near !== 0 && ((near & (near - 1)) !== 0 || isSignByte(view.getUint8(index + 4 - bytesBack)));
      passed = (near << 1) | 1;
      if (isRisky || !isSignByte(view.getUint8(index + 4))) continue;
      const next = base + index + 5;
      let target = (view.getInt32(index + 1, true) - next) | 0;
      if (near !== 0 && isSignByte((target >>> (24 - 8 * bytesBack)) & 0xff)) {
        target = (target ^ (-1 >>> (8 * bytesBack))) - next;
      }
      view.setInt32(index + 1, (target << 7) >> 7, true);
      index += 4;
    }
    return index;
  };
}

export const BRANCH_FILTERS: Partial<Record<number, BranchFilter>> = {
  0x04: { alignment: 1, start: startX86 },
  0x05: ofWords(false, restorePowerPc),
  0x06: { alignment: 16, start: () => convertIa64 },
  0x07: ofWords(true, restoreArm),
  0x08: { alignment: 2, start: () => convertThumb },
  0x09: ofWords(false, restoreSparc),
  0x0a: ofWords(true, restoreArm64),
  0x0b: { alignment: 2, start: () => convertRiscV },
};
