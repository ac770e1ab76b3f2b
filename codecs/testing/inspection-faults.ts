/** What must hold for the inspection of any file, in any format. */
import { UNREAD } from '../structure/node.ts';
import { addSummary, emptySummary } from '../structure/summary.ts';

/** Returns the first fault of coverage, and adds the bits of the leaves to `bits`. */
function findCoverageFault(node, bits, allowsUnread) {
  const children = node.children();
  if (children.length === 0 && node.endBit > node.startBit) {
    if (!node.bits || (node.type === UNREAD && !allowsUnread))
      return `bits ${node.startBit} to ${node.endBit} are not explained`;
    bits[node.bits] += node.endBit - node.startBit;
    return undefined;
  }
  let position = node.startBit;
  for (const child of children) {
    if (child.startBit !== position || child.endBit <= position)
      return `${child.label} in ${node.label} is at ${child.startBit}, not ${position}`;
    const fault = findCoverageFault(child, bits, allowsUnread);
    if (fault) return fault;
    position = child.endBit;
  }
  return position === node.endBit
    ? undefined
    : `${node.label} ends at ${node.endBit}, its children at ${position}`;
}

/** Returns the first match of a block whose source differs from what it is said to have made. */
function findReplayFault(inspector, blockIndex, output) {
  const { info, dictionary = new Uint8Array(0) } = inspector.outline.blocks[blockIndex];
  if (info.isDamaged && info.outputEnd === info.outputStart) return undefined;
  const detail = inspector.detail(blockIndex);
  let position = info.outputStart;
  for (let index = 0; index < detail.sequenceCount; index++) {
    const { literalLength, matchLength, offset } = detail.sequence(index);
    position += literalLength;
    const word = detail.wordOf(index);
    if (word) {
      const made = output.subarray(position, position + matchLength);
      if (offset <= position - info.historyStart || Buffer.compare(made, word.output) !== 0)
        return `the word of sequence ${index} of ${info.label} does not make output byte ${position}`;
      position += matchLength;
      continue;
    }
    for (const end = position + matchLength; position < end; position++) {
      const source = position - offset;
      const byte =
        source >= info.historyStart
          ? output[source]
          : dictionary[dictionary.length - (info.historyStart - source)];
      if (offset < 1 || (byte !== output[position] && !info.isFiltered))
        return `sequence ${index} of ${info.label} does not make output byte ${position}`;
    }
  }
  return position === info.outputEnd
    ? undefined
    : `${info.label} ends at ${info.outputEnd}, its sequences at ${position}`;
}

/**
 * Says what is wrong, or nothing if children cover their parents exactly, the bit budget equals the leaves and, for a
 * sound file, every bit is explained and the sequences replay against the decoded bytes.
 */
export function findInspectionFault(inspector, output) {
  const leafBits = emptySummary().bits;
  const coverageFault = findCoverageFault(inspector.root, leafBits, inspector.error !== undefined);
  if (coverageFault) return coverageFault;

  const { outline } = inspector;
  const total = inspector.summariseOutsideBlocks();
  for (const block of outline.blocks) addSummary(total, block.summarise());
  const [budget, leaves] = [total.bits, leafBits].map((bits) => JSON.stringify(bits));
  if (budget !== leaves) return `the budget is ${budget}, but the leaves are ${leaves}`;

  if (inspector.error) return undefined;
  if (outline.outputBytes !== output.length)
    return `the blocks make ${outline.outputBytes} of ${output.length} bytes`;
  return outline.blocks.map((_, index) => findReplayFault(inspector, index, output)).find(Boolean);
}
