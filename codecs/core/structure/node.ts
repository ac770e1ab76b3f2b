/** The structure tree. Nodes are made on demand from what the outline and the blocks recorded. */
import { count } from '../errors.ts';
import type { BitKind, Fact, FieldType, PartType } from '../trace.ts';
import type { BlockDetail } from './block-detail.ts';
import type { Outline } from './outline.ts';
import { NO_PART, type PartStore } from './part-store.ts';

export interface StructureNode {
  kind: string;
  label: string;
  value?: string | number;
  /** In the file, end excluded. */
  startBit: number;
  endBit: number;
  /** Computed on demand; in file order, covering the parent without gap or overlap. */
  children(): StructureNode[];
}

export const UNREAD: FieldType = {
  kind: 'unread',
  label: 'Not read',
  bits: 'unread',
  note: 'Decoding stopped at a fault, so the meaning of these bits is unknown.',
};

export interface TreeSource {
  outline: Outline;
  detail(blockIndex: number): BlockDetail;
}

type Description = Pick<Node, 'type' | 'label' | 'startBit' | 'endBit'> &
  Partial<Pick<Node, 'value' | 'facts' | 'part' | 'blockIndex' | 'frameIndex' | 'role' | 'hasChildren'>>;

/** A node holds no children and no block's detail, so keeping one keeps little alive. */
export class Node implements StructureNode {
  readonly kind: string;
  readonly label: string;
  readonly value?: string | number;
  readonly startBit: number;
  readonly endBit: number;
  readonly type: PartType | FieldType;
  readonly facts?: Fact[];
  /** A `block` is where the outline ends; an `inner` node lies inside one, and its `part` is in that block's detail. */
  readonly role: 'outer' | 'block' | 'inner';
  readonly part: number;
  /** The block that it is or lies in, or -1. */
  readonly blockIndex: number;
  /** The frame that it is, or -1. */
  readonly frameIndex: number;
  readonly hasChildren: boolean;
  readonly #source: TreeSource;

  constructor(source: TreeSource, description: Description) {
    this.#source = source;
    this.kind = description.type.kind;
    this.label = description.label;
    this.value = description.value;
    this.startBit = description.startBit;
    this.endBit = description.endBit;
    this.type = description.type;
    this.facts = description.facts;
    this.role = description.role ?? 'outer';
    this.part = description.part ?? NO_PART;
    this.blockIndex = description.blockIndex ?? -1;
    this.frameIndex = description.frameIndex ?? -1;
    this.hasChildren = description.hasChildren ?? false;
  }

  /** What a leaf's bits are spent on. */
  get bits(): BitKind | undefined {
    return 'bits' in this.type ? this.type.bits : undefined;
  }

  /** The value in words, where its type has some. */
  get valueText(): string | undefined {
    const { type, value } = this;
    return typeof value === 'number' && 'show' in type && type.show ? type.show(value) : value?.toString();
  }

  children(): Node[] {
    if (!this.hasChildren) return [];
    const { outline } = this.#source;
    let nodes: Node[];
    if (this.role === 'outer') {
      nodes = outline.parts.childrenOf(this.part).map((part) => this.#outerNode(part));
    } else {
      const detail = this.#source.detail(this.blockIndex);
      const parent = this.role === 'block' ? NO_PART : this.part;
      nodes = detail.parts.childrenOf(parent).map((part) => this.#innerNode(detail, part));
    }
    return this.#fillGaps(nodes.sort((first, second) => first.startBit - second.startBit));
  }

  #outerNode(part: number): Node {
    const { outline } = this.#source;
    const description = describePart(outline.parts, part);
    const frameIndex = outline.frameOfPart.get(part);
    const blockIndex = outline.blockOfPart.get(part);
    if (frameIndex !== undefined)
      Object.assign(description, { frameIndex, label: outline.frames[frameIndex].label });
    if (blockIndex !== undefined) {
      const { label, variant } = outline.blocks[blockIndex].info;
      Object.assign(description, { blockIndex, label, value: variant, role: 'block', hasChildren: true });
    }
    return new Node(this.#source, description);
  }

  #innerNode(detail: BlockDetail, part: number): Node {
    const description = describePart(detail.parts, part);
    Object.assign(description, { role: 'inner', blockIndex: this.blockIndex });
    const index = description.hasChildren ? detail.sequenceOfPart(part) : -1;
    if (index >= 0) {
      const { literalLength, matchLength, offset } = detail.sequence(index);
      const literals = literalLength > 0 ? [count(literalLength, 'literal')] : [];
      const match = matchLength > 0 ? [`copy ${matchLength} from ${offset} back`] : [];
      Object.assign(description, {
        label: `${description.label} ${index}`,
        value: description.value ?? [...literals, ...match].join(', '),
      });
    }
    return new Node(this.#source, description);
  }

  #fillGaps(nodes: Node[]): Node[] {
    const covered: Node[] = [];
    let position = this.startBit;
    const fillUpTo = (endBit: number): void => {
      if (endBit <= position) return;
      const role = this.role === 'outer' ? 'outer' : 'inner';
      const { blockIndex } = this;
      covered.push(
        new Node(this.#source, {
          type: UNREAD,
          label: UNREAD.label,
          startBit: position,
          endBit,
          role,
          blockIndex,
        }),
      );
    };
    for (const node of nodes) {
      fillUpTo(node.startBit);
      covered.push(node);
      position = node.endBit;
    }
    fillUpTo(this.endBit);
    return covered;
  }
}

function describePart(parts: PartStore, part: number): Description {
  const type = parts.types[part];
  const details = parts.detailsOf(part);
  return {
    type,
    part,
    label: details?.label ?? type.label,
    value: details?.value ?? parts.numberOf(part),
    facts: details?.facts,
    startBit: parts.startBits.get(part),
    endBit: parts.endBits.get(part),
    hasChildren: parts.subtreeEnd(part) > part + 1,
  };
}
