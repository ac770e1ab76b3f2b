/** What must hold for the inspection of any file, in any format. */
import { expect } from 'vitest';
import { resolveSettings } from '../core/options.ts';
import { OutputBuffer } from '../core/output-buffer.ts';
import { Inspector } from '../core/structure/inspector.ts';
import { UNREAD } from '../core/structure/node.ts';
import { addSummary, emptySummary } from '../core/structure/summary.ts';
import { forEachVector, vectorsIn } from './vectors.ts';

export async function inspectWith(format, data, options?) {
  const inspector = new Inspector(format, data);
  const output = new OutputBuffer();
  for (const chunk of inspector.index(
    await format.loadDecoder(),
    resolveSettings(format, 'decode', options),
  )) {
    output.append(chunk);
  }
  return { inspector, output: output.finish() };
}

/** Every node below `node`, depth first. */
export function* descendants(node) {
  for (const child of node.children()) {
    yield child;
    yield* descendants(child);
  }
}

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
    for (const end = position + matchLength; position < end; position++) {
      const source = position - offset;
      const byte =
        source >= info.historyStart
          ? output[source]
          : dictionary[dictionary.length - (info.historyStart - source)];
      if (offset < 1 || byte !== output[position])
        return `sequence ${index} of ${info.label} does not make output byte ${position}`;
    }
  }
  return position === info.outputEnd
    ? undefined
    : `${info.label} ends at ${info.outputEnd}, its sequences at ${position}`;
}

/**
 * Children cover their parents exactly, the bit budget equals the leaves, and the sequences replay against the decoded
 * bytes. Unless `mayBeDamaged`, there is no error and no bit is left unexplained.
 */
export async function expectSoundInspection(format, data, options?, { mayBeDamaged = false } = {}) {
  const { inspector, output } = await inspectWith(format, data, options);
  if (!mayBeDamaged) expect(inspector.error).toBeUndefined();
  const leafBits = emptySummary().bits;
  expect(findCoverageFault(inspector.root, leafBits, inspector.error !== undefined)).toBeUndefined();

  const total = inspector.summariseOutsideBlocks();
  for (const block of inspector.outline.blocks) addSummary(total, block.summarise());
  expect(total.bits).toEqual(leafBits);

  if (!inspector.error) {
    expect(inspector.outline.outputBytes).toBe(output.length);
    const faults = inspector.outline.blocks.map((_, index) => findReplayFault(inspector, index, output));
    expect(faults.find(Boolean)).toBeUndefined();
  }
  return { inspector, output };
}

/** The coverage test over a format's vectors. Damaged ones must open too, and name their fault. */
export function describeVectorInspections(format, folder = format.id) {
  const vectors = vectorsIn(folder).filter((vector) => vector.format === format.id);
  forEachVector(`${format.id} vectors in Inspect`, vectors, async (vector) => {
    const mayBeDamaged = vector.expect.error === true;
    const { inspector, output } = await expectSoundInspection(
      format,
      vector.bytes(),
      vector.decodeOptions(),
      { mayBeDamaged },
    );
    if (mayBeDamaged) expect(inspector.error).toBeDefined();
    else expect(output.length).toBe(vector.expect.size);
  });
}
