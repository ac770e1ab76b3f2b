/** Cuts the decoded output into rows: by its own lines, or every so many bytes. */
import { findRow, readRows, type RowIndex, type TextRow } from '../../workers/inspect/text-rows.ts';
import type { Range } from '../../workers/inspect/views.ts';
import { useMemo } from 'react';
import { runnerFor, useFetched } from './answers.ts';
import type { OutputLayout } from './output-layout.ts';
import { inspectJobs, type OpenFile } from './store.ts';

/** A large output shows this much at once, while its other lines are found. */
const HEAD_BYTES = 256 * 1024;

export interface RowSource {
  /** All of it, or for a moment only its start. */
  output: Blob;
  layout: OutputLayout;
  rowCount: number;
  read(rows: Range): Promise<TextRow[]>;
  rowAt(position: number): Promise<number>;
}

function byLines(output: Blob, layout: OutputLayout, index: RowIndex): RowSource {
  return {
    output,
    layout,
    rowCount: index.rowCount,
    read: (rows) => readRows(output, index, rows),
    rowAt: (position) => findRow(output, index, position),
  };
}

function byBytes(output: Blob, layout: OutputLayout): RowSource {
  const { bytesPerRow } = layout;
  const rowCount = Math.ceil(output.size / bytesPerRow);
  return {
    output,
    layout,
    rowCount,
    read: async ({ start, end }) =>
      Array.from({ length: Math.min(end, rowCount) - start }, (_, index) => ({
        start: (start + index) * bytesPerRow,
        end: Math.min(output.size, (start + index + 1) * bytesPerRow),
      })),
    rowAt: async (position) => Math.floor(position / bytesPerRow),
  };
}

/** Finding the lines takes a pass over the output. The last ones found stay until it has ended. */
export function useRowSource(file: OpenFile, output: Blob, layout: OutputLayout): RowSource | undefined {
  const { notation, bytesPerRow, gutterPx } = layout;
  const isByLines = notation === 'lines';
  async function findLines(text: Blob, asked: OutputLayout, signal: AbortSignal): Promise<RowSource> {
    const job = { text, bytesPerRow: asked.bytesPerRow };
    return byLines(text, asked, await runnerFor(file, text.size).run(inspectJobs.indexRows, job, { signal }));
  }
  const lines = useFetched(file, output, isByLines ? layout : undefined, findLines);
  const needsHead = isByLines && !lines && output.size > HEAD_BYTES;
  const head = useFetched(file, output, needsHead ? layout : undefined, (text, asked, signal) =>
    findLines(text.slice(0, HEAD_BYTES), asked, signal),
  );
  const grid = useMemo(
    () => byBytes(output, { notation, bytesPerRow, gutterPx }),
    [output, notation, bytesPerRow, gutterPx],
  );
  return isByLines ? (lines ?? head)?.result : grid;
}
