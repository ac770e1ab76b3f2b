/** Which of the workspace's files are compared, and what is taken from them. */
import { useMemo } from 'react';
import { create } from 'zustand';
import { piecesOf, sampleSlices, type CompareInput } from '../../workers/compare/input.ts';
import type { WorkspaceFile } from '../shell/workspace-file.ts';
import { useWorkspace } from '../shell/workspace.ts';
import { formatBytes, formatCount } from '../ui/numbers.ts';
import { sum } from '../views/entropy.ts';
import { useCompareSettings } from './settings.ts';

export interface Subject {
  title: string;
  files: readonly WorkspaceFile[];
  input: CompareInput;
  totalBytes: number;
  measuredBytes: number;
  /** The number of slices sampled, or 0 if everything is measured. */
  sliceCount: number;
  /** How many separate outputs each point has. */
  pageCount: number;
}

/** Outputs that were sent to Inspect, and the file that was selected then. Coming back shows the same comparison. */
export const outputOrigins = new WeakMap<Blob, number | undefined>();

const inputsAmong = (files: readonly WorkspaceFile[]): WorkspaceFile[] =>
  files.filter(({ blob }) => !outputOrigins.has(blob));

/** Files that come together are compared together. Adding files selects the first of them. */
export const useScope = create(() => {
  const { files, selectedId } = useWorkspace.getState();
  return { isAll: files.length > 1 && selectedId === files[0].id };
});

useWorkspace.subscribe(({ files }, before) => {
  if (files.length <= before.files.length) return;
  const addedCount = inputsAmong(files.slice(before.files.length)).length;
  if (addedCount > 0) useScope.setState({ isAll: addedCount > 1 });
});

function subjectOf(files: readonly WorkspaceFile[], sampleBytes: number, pageBytes: number): Subject {
  const sizes = files.map(({ blob }) => blob.size);
  const slices = sampleSlices(sizes, sampleBytes || Infinity, pageBytes || undefined);
  const pieces = piecesOf(files, slices);
  const totalBytes = sum(sizes);
  const measuredBytes = sum(pieces.map(({ blob }) => blob.size));
  const isSampled = measuredBytes < totalBytes;
  const key = [files.map(({ id }) => id).join('+'), isSampled ? sampleBytes : 0, pageBytes].join(' ');
  return {
    title: files.length === 1 ? files[0].name : `${formatCount(files.length)} files`,
    files,
    input: { key, pieces, pageBytes: pageBytes || undefined },
    totalBytes,
    measuredBytes,
    sliceCount: isSampled ? slices.length : 0,
    pageCount: sum(pieces.map(({ blob }) => (pageBytes ? Math.ceil(blob.size / pageBytes) : 1))),
  };
}

export function describeSubject({
  files,
  input,
  totalBytes,
  measuredBytes,
  sliceCount,
  pageCount,
}: Subject): string {
  const slices =
    sliceCount === 1 ? 'one slice from the middle' : `${formatCount(sliceCount)} evenly spaced slices`;
  const amount = sliceCount
    ? `A ${formatBytes(measuredBytes)} sample of ${formatBytes(totalBytes)}, in ${slices}`
    : `All ${formatBytes(totalBytes)}`;
  if (!input.pageBytes)
    return files.length > 1 ? `${amount}, each file compressed on its own.` : `${amount}.`;
  const pages = `${formatCount(pageCount)} independent ${pageCount === 1 ? 'page' : 'pages'}`;
  return `${amount}, as ${pages} of up to ${formatBytes(input.pageBytes)}.`;
}

export function useInputFiles(): WorkspaceFile[] {
  const files = useWorkspace((workspace) => workspace.files);
  return useMemo(() => inputsAmong(files), [files]);
}

export function useSubject(): Subject | undefined {
  const inputs = useInputFiles();
  const selected = useWorkspace(({ files, selectedId }) => {
    const file = files.find(({ id }) => id === selectedId);
    return (file && files.find(({ id }) => id === outputOrigins.get(file.blob))) ?? file;
  });
  const isAll = useScope((scope) => scope.isAll);
  const sample = useCompareSettings((settings) => settings.sample);
  const page = useCompareSettings((settings) => settings.page);
  return useMemo(
    () => selected && subjectOf(isAll && inputs.length > 1 ? inputs : [selected], sample, page),
    [selected, isAll, inputs, sample, page],
  );
}
