/** Which nodes of the tree are open, and so which node each row shows. Only open nodes are stored. */
import type { Path } from '../../workers/inspect/views.ts';

/** An open node. */
export interface Expansion {
  childCount: number;
  /** The rows under it. */
  rowCount: number;
  /** Its open children, in order. */
  open: readonly (readonly [index: number, child: Expansion])[];
}

export const NOTHING_OPEN: Expansion = { childCount: 0, rowCount: 0, open: [] };

function childOf({ open }: Expansion, index: number): Expansion | undefined {
  return open.find(([each]) => each === index)?.[1];
}

function withChild(
  { childCount, open: before }: Expansion,
  index: number,
  child: Expansion | undefined,
): Expansion {
  const open = before.filter(([each]) => each !== index);
  if (child) open.push([index, child]);
  open.sort(([first], [second]) => first - second);
  return { childCount, open, rowCount: open.reduce((rows, [, { rowCount }]) => rows + rowCount, childCount) };
}

/** Opens one node for each of `childCounts`, from this one down along the path. */
export function openAlong(
  node: Expansion | undefined,
  path: Path,
  childCounts: readonly number[],
): Expansion {
  const [childCount, ...deeper] = childCounts;
  const opened = node?.childCount ? node : { childCount, rowCount: childCount, open: [] };
  if (!deeper[0]) return opened;
  return withChild(opened, path[0], openAlong(childOf(opened, path[0]), path.slice(1), deeper));
}

/** The root stays open. */
export function closeAt(node: Expansion, [index, ...rest]: Path): Expansion {
  const child = childOf(node, index);
  return child ? withChild(node, index, rest.length > 0 ? closeAt(child, rest) : undefined) : node;
}

export function expansionAt(root: Expansion, path: Path): Expansion | undefined {
  return path.reduce<Expansion | undefined>((node, index) => node && childOf(node, index), root);
}

/** The root is row 0. A hidden node gives the row of the closed node that hides it. */
export function rowOfPath(node: Expansion | undefined, path: Path): number {
  if (!node || path.length === 0) return 0;
  const [index, ...rest] = path;
  const rowsAbove = node.open.reduce(
    (rows, [each, { rowCount }]) => rows + (each < index ? rowCount : 0),
    index,
  );
  return 1 + rowsAbove + rowOfPath(childOf(node, index), rest);
}

export function pathOfRow(node: Expansion, row: number): Path {
  if (row === 0) return [];
  let index = row - 1;
  for (const [each, child] of node.open) {
    if (index < each) break;
    if (index <= each + child.rowCount) return [each, ...pathOfRow(child, index - each)];
    index -= child.rowCount;
  }
  return [index];
}
