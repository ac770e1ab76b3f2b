/** Where things go on the file map. Positions are bits of the file, or bytes of the output. */
import type { Extent } from '../../codecs/core/structure/outline.ts';
import type { Range } from '../../workers/inspect/views.ts';

export type MapScale = 'compressed' | 'decoded';

/** Neighbours too narrow to draw apart, as one. */
export interface Tile extends Range {
  first: number;
  last: number;
  /** The one that stands for them: the widest. */
  chief: number;
  ratio: number;
}

export function rangeOn(scale: MapScale, extent: Extent): Range {
  return scale === 'compressed'
    ? { start: extent.startBit, end: extent.endBit }
    : { start: extent.outputStart, end: extent.outputEnd };
}

export function layOutTiles(
  extents: readonly Extent[],
  scale: MapScale,
  view: Range,
  leastWidth: number,
): Tile[] {
  const tiles: Tile[] = [];
  let chiefWidth = 0;
  extents.forEach((extent, index) => {
    const { start, end } = rangeOn(scale, extent);
    if (end <= view.start || start >= view.end || end === start) return;
    let tile = tiles.at(-1);
    if (!tile || start - tile.start >= leastWidth || end - start >= leastWidth) {
      tiles.push((tile = { start, end, first: index, last: index, chief: index, ratio: 0 }));
      chiefWidth = 0;
    }
    if (end - start > chiefWidth) [tile.chief, chiefWidth] = [index, end - start];
    const first = extents[tile.first];
    tile.end = end;
    tile.last = index;
    tile.ratio = (8 * (extent.outputEnd - first.outputStart)) / (extent.endBit - first.startBit || 1);
  });
  return tiles;
}

export const WHOLE_MAP: Range = { start: 0, end: 1 };

/** `anchor` and `shift` are fractions of the view. The anchor stays in place. */
export interface ViewChange {
  zoom?: number;
  anchor?: number;
  shift?: number;
}

/** `view` and `narrowest` are in fractions of the whole. */
export function moveView(
  view: Range,
  { zoom = 1, anchor = 0.5, shift = 0 }: ViewChange,
  narrowest: number,
): Range {
  const before = view.end - view.start;
  const width = Math.min(1, Math.max(narrowest, before / zoom));
  const start = Math.max(0, Math.min(1 - width, view.start + anchor * (before - width) + shift * width));
  return { start, end: start + width };
}
