import { Maximize2, ZoomIn, ZoomOut } from 'lucide-react';
import { useMemo, useRef, useState, type PointerEvent, type ReactNode } from 'react';
import type { BlockStyle } from '../../codecs/core/trace.ts';
import type { BlockInfo, FrameInfo, Range } from '../../workers/inspect/views.ts';
import { IconButton } from '../ui/Button.tsx';
import { useElementSize } from '../ui/element-size.ts';
import { Legend } from '../ui/Legend.tsx';
import { formatBytes, formatRatio } from '../ui/numbers.ts';
import { Segmented } from '../ui/Segmented.tsx';
import { layOutTiles, moveView, WHOLE_MAP, type MapScale, type Tile, type ViewChange } from './map-layout.ts';
import { select, useInspect } from './store.ts';
import { counted, formatBits } from './wording.ts';

const BLOCK_COLOURS: Record<BlockStyle, string> = {
  compressed: 'var(--bits-match)',
  stored: 'var(--bits-literal)',
  run: 'var(--bits-table)',
  metadata: 'var(--bits-header)',
};
const SCALES = [
  { value: 'compressed', label: 'Compressed size' },
  { value: 'decoded', label: 'Decoded size' },
] as const;
/** The three lanes, from the top: the ratio, the blocks and the frames. */
const RATIO_PX = 26;
const BLOCKS = { y: 28, height: 20 };
const FRAMES = { y: 50, height: 14 };
const NARROWEST_TILE_PX = 3;
const NARROWEST_LABEL_PX = 64;
const NARROWEST_VIEW = 64;
const LEAST_DRAG_PX = 4;

interface FileMapProps {
  blocks: readonly BlockInfo[];
  frames: readonly FrameInfo[];
  fileBytes: number;
  faultBit?: number;
}

export function FileMap({ blocks, frames, fileBytes, faultBit }: FileMapProps): ReactNode {
  const selection = useInspect((state) => state.file && state.selection);
  const [scale, setScale] = useState<MapScale>('compressed');
  const [view, setView] = useState(WHOLE_MAP);
  const [watchSize, { width }] = useElementSize();
  const draggedPx = useRef(0);
  const total = Math.max(1, scale === 'compressed' ? fileBytes * 8 : (blocks.at(-1)?.outputEnd ?? 0));
  const perPx = ((view.end - view.start) * total) / (width || 1);
  const { blockTiles, frameTiles } = useMemo(() => {
    const shown = { start: view.start * total, end: view.end * total };
    return {
      blockTiles: layOutTiles(blocks, scale, shown, NARROWEST_TILE_PX * perPx),
      frameTiles: layOutTiles(frames, scale, shown, NARROWEST_TILE_PX * perPx),
    };
  }, [blocks, frames, scale, view, total, perPx]);
  const legend = useMemo(() => {
    const styles = new Map(blocks.map(({ variant, style }) => [variant, style]));
    return Array.from(styles, ([label, style]) => ({ label, colour: BLOCK_COLOURS[style] })).slice(0, 6);
  }, [blocks]);

  const move = (change: ViewChange): void => setView((old) => moveView(old, change, NARROWEST_VIEW / total));
  const xOf = (position: number): number =>
    Math.max(-2, Math.min(width + 2, (position - view.start * total) / perPx));
  const boxOf = ({ start, end }: Range): { x: number; width: number } => {
    const px = xOf(end) - xOf(start);
    return { x: xOf(start), width: px > 5 ? px - 1 : Math.max(1, px) };
  };
  // A logarithm, so that one long run of zeros does not flatten the rest.
  const bestRatio = Math.max(1, ...blockTiles.map(({ ratio }) => ratio));
  const ratioPx = ({ ratio }: Tile): number => ((RATIO_PX - 2) * Math.log1p(ratio)) / Math.log1p(bestRatio);
  const ratioArea = blockTiles.map(
    (tile) => `M${xOf(tile.start)} ${RATIO_PX}v${-ratioPx(tile)}H${xOf(tile.end)}V${RATIO_PX}`,
  );
  const ratioLine = blockTiles.map(
    (tile, index) =>
      `${index > 0 ? 'L' : 'M'}${xOf(tile.start)} ${RATIO_PX - ratioPx(tile)}H${xOf(tile.end)}`,
  );
  const marked = selection?.path.length
    ? scale === 'compressed'
      ? selection.bits
      : selection.output
    : undefined;
  const markedAnchor = marked && xOf((marked.start + marked.end) / 2) / width;
  const anchor = markedAnchor !== undefined && markedAnchor >= 0 && markedAnchor <= 1 ? markedAnchor : 0.5;

  function drag({ buttons, movementX }: PointerEvent): void {
    if (buttons !== 1 || view.end - view.start === 1) return;
    draggedPx.current += Math.abs(movementX);
    move({ shift: -movementX / width });
  }

  const drawTile = (
    tile: Tile,
    extents: readonly FrameInfo[],
    lane: typeof BLOCKS,
    fill: string,
    onClick: () => void,
  ): ReactNode => {
    const [first, last, box] = [extents[tile.first], extents[tile.last], boxOf(tile)];
    const name = first === last ? first.label : `${first.label} to ${last.label}`;
    const sizes = `${formatBits({ start: first.startBit, end: last.endBit })} holding ${formatBytes(last.outputEnd - first.outputStart)}`;
    return (
      <g key={tile.first} onClick={onClick}>
        <title>{`${name}: ${sizes}, ${formatRatio(tile.ratio, 1)}`}</title>
        <rect
          {...box}
          {...lane}
          fill={fill}
          rx={box.width > 8 ? 2 : 0}
          shapeRendering={box.width > 8 ? undefined : 'crispEdges'}
        />
        {box.width > Math.max(NARROWEST_LABEL_PX, 6.5 * name.length) && (
          <text x={Math.max(0, box.x) + 6} y={lane.y + lane.height / 2 + 3.5}>
            {name}
          </text>
        )}
      </g>
    );
  };

  return (
    <section className="file-map" aria-label="File map">
      <div className="row wrap">
        <span className="help">
          {frames.length > 0 && `${counted(frames.length, 'frame')} · `}
          {counted(blocks.length, 'block')}
        </span>
        <div className="grow">
          <Legend
            items={[
              ...legend,
              { label: `ratio, up to ${formatRatio(bestRatio, 1)}`, colour: 'var(--text-muted)' },
            ]}
          />
        </div>
        <Segmented label="Map scale" value={scale} choices={SCALES} onChange={setScale} />
        <div>
          <IconButton icon={ZoomIn} label="Zoom in" onClick={() => move({ zoom: 3, anchor })} />
          <IconButton icon={ZoomOut} label="Zoom out" onClick={() => move({ zoom: 1 / 3, anchor })} />
          <IconButton icon={Maximize2} label="Show the whole file" onClick={() => setView(WHOLE_MAP)} />
        </div>
      </div>
      <div ref={watchSize}>
        <svg
          width="100%"
          height={frames.length > 0 ? FRAMES.y + FRAMES.height + 1 : FRAMES.y}
          role="img"
          aria-label="Blocks and frames to scale. Scroll to zoom, and drag to move."
          onPointerDown={() => (draggedPx.current = 0)}
          onPointerMove={drag}
          onClickCapture={(event) => draggedPx.current >= LEAST_DRAG_PX && event.stopPropagation()}
          onWheel={({ deltaX, deltaY, clientX, currentTarget }) =>
            move({
              zoom: 2 ** (-deltaY / 200),
              anchor: (clientX - currentTarget.getBoundingClientRect().x) / width,
              shift: deltaX / width,
            })
          }
        >
          <path className="ratio" d={ratioArea.join('')} />
          <path className="ratio-line" d={ratioLine.join('')} />
          <rect className="track" width="100%" {...BLOCKS} />
          <g className="blocks">
            {blockTiles.map((tile) => {
              const fill = blocks[tile.last].isDamaged
                ? 'var(--danger)'
                : BLOCK_COLOURS[blocks[tile.chief].style];
              return drawTile(tile, blocks, BLOCKS, fill, () => select({ block: tile.chief }));
            })}
          </g>
          <g className="frames">
            {frameTiles.map((tile) =>
              drawTile(tile, frames, FRAMES, 'var(--border)', () => select({ frame: tile.chief })),
            )}
          </g>
          {marked && (
            <rect className="marked" {...boxOf(marked)} y={BLOCKS.y - 1} height={BLOCKS.height + 2} />
          )}
          {faultBit !== undefined && scale === 'compressed' && (
            <path className="fault" d={`M${xOf(faultBit)} ${BLOCKS.y}l-6 -9h12z`} />
          )}
        </svg>
      </div>
    </section>
  );
}
