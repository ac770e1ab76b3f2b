import { NO_PART, type PartStore } from './part-store.ts';

/** A part's children in file order, with NO_PART for each gap between them. */
export interface ChildLayout {
  parts: number[];
  startBits: number[];
}

const FEWEST_CHILDREN_KEPT = 64;

/** Long layouts are kept for as long as their store is. */
const layouts = new WeakMap<PartStore, Map<number, ChildLayout>>();

export function layOutChildren(
  store: PartStore,
  parent: number,
  extent: { startBit: number; endBit: number },
): ChildLayout {
  const known = layouts.get(store)?.get(parent);
  if (known) return known;
  const layout: ChildLayout = { parts: [], startBits: [] };
  const add = (part: number, startBit: number): void => {
    layout.parts.push(part);
    layout.startBits.push(startBit);
  };
  const { startBits, endBits } = store;
  let position = extent.startBit;
  for (const part of store
    .childrenOf(parent)
    .sort((first, second) => startBits.get(first) - startBits.get(second))) {
    if (startBits.get(part) > position) add(NO_PART, position);
    add(part, startBits.get(part));
    position = endBits.get(part);
  }
  if (extent.endBit > position) add(NO_PART, position);
  if (layout.parts.length >= FEWEST_CHILDREN_KEPT) {
    layouts.set(store, (layouts.get(store) ?? new Map<number, ChildLayout>()).set(parent, layout));
  }
  return layout;
}
