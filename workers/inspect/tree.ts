/** The structure tree as the screen shows it: the children of a backward part come in the order they are read. */
import type { ChildList, Node } from '../../codecs/structure/node.ts';
import type { FieldRun, Path, Range, TreeRow } from './views.ts';

/** A node, and the way to it. */
export class Place {
  readonly node: Node;
  readonly parent: Place | undefined;
  readonly isBackward: boolean;
  private readonly index: number;
  private list: ChildList | undefined;

  constructor(node: Node, parent?: Place, index = 0) {
    this.node = node;
    this.parent = parent;
    this.index = index;
    this.isBackward = node.type.isBackward ?? parent?.isBackward ?? false;
  }

  get path(): Path {
    return this.parent ? [...this.parent.path, this.index] : [];
  }

  /** From the root to here. */
  get lineage(): Place[] {
    return [...(this.parent?.lineage ?? []), this];
  }

  get childCount(): number {
    return this.children.length;
  }

  get row(): TreeRow {
    const { label, valueText, startBit, endBit, bits, hasChildren } = this.node;
    const { isBackward } = this;
    return {
      label,
      value: valueText,
      bits: { start: startBit, end: endBit },
      kind: bits,
      hasChildren,
      isBackward,
      startsBackward: isBackward && !this.parent?.isBackward,
    };
  }

  child(index: number): Place {
    return new Place(this.children.at(this.flip(index)), this, index);
  }

  firstChildren(most: number): Place[] {
    return Array.from({ length: Math.min(most, this.childCount) }, (_, index) => this.child(index));
  }

  follow(path: Path): Place {
    return path.reduce<Place>((place, index) => place.child(index), this);
  }

  /** Goes down towards a bit, as far as the wanted node or else to a leaf. */
  descend(bit: number, isWanted?: (node: Node) => boolean): Place {
    const index = isWanted?.(this.node) ? -1 : this.children.indexAtBit(bit);
    return index < 0 ? this : this.child(this.flip(index)).descend(bit, isWanted);
  }

  /** The leaves that overlap a range of bits, in file order. */
  fieldsIn(range: Range, runs: FieldRun[] = []): FieldRun[] {
    const { bits: kind, startBit: start, endBit: end, label, valueText } = this.node;
    if (kind && this.childCount === 0) {
      const { isBackward } = this;
      runs.push({ start, end, kind, isBackward, label: valueText ? `${label}: ${valueText}` : label });
    }
    const last = this.children.indexAtBit(range.end - 1);
    for (let index = Math.max(0, this.children.indexAtBit(range.start)); index <= last; index++) {
      this.child(this.flip(index)).fieldsIn(range, runs);
    }
    return runs;
  }

  private get children(): ChildList {
    return (this.list ??= this.node.childList());
  }

  /** Between file order and reading order, either way. */
  private flip(index: number): number {
    return this.isBackward ? this.childCount - 1 - index : index;
  }
}
