/** The files that all screens share, which of them is selected, and which screen is shown. */
import { create } from 'zustand';
import type { FormatId } from '../../codecs/core/format-id.ts';
import type { JobOptions } from '../../workers/io/job-options.ts';
import type { Choice, Opened, Reading } from '../../workers/reading/chain.ts';
import { detectFormat, readFile } from '../reading/detect-format.ts';
import { editUrl, onUrlChange, readUrl } from '../settings/url.ts';
import type { WorkspaceFile } from './workspace-file.ts';

export interface NewFile extends Pick<WorkspaceFile, 'inFolder' | 'damage'> {
  name: string;
  blob: Blob;
  /** Detected when left out. */
  format?: FormatId | 'plain';
  decodeOptions?: JobOptions;
  /** The steps that led to `blob`, if it came out of another file. */
  readings?: readonly Reading[];
  choice?: Choice;
}

interface Workspace {
  files: readonly WorkspaceFile[];
  selectedId: number | undefined;
  /** As the URL has it, so it may name no screen. */
  screenId: string | null;
  /** Why a file could not be added. */
  problem: string | undefined;
}

export const useWorkspace = create<Workspace>(() => ({
  files: [],
  selectedId: undefined,
  screenId: readUrl().get('screen'),
  problem: undefined,
}));

onUrlChange((parameters) => useWorkspace.setState({ screenId: parameters.get('screen') }));

let nextId = 1;

async function fieldsOf(opened: Opened): Promise<Omit<WorkspaceFile, 'id'>> {
  const { name, blob, readings, format, decodeOptions = {}, choice } = opened;
  const detectedFormat = format ?? (await detectFormat(blob));
  return { name, blob, readings, format, detectedFormat, decodeOptions, choice };
}

/** Adds files, selects the first, and shows `screenId` if it is given. */
export async function addFiles(newFiles: readonly NewFile[], screenId?: string): Promise<WorkspaceFile[]> {
  const added = await Promise.all(
    newFiles.map(async ({ format, readings = [], ...rest }): Promise<WorkspaceFile> => {
      const id = nextId++;
      const given = { ...rest, readings };
      const opened = format
        ? { ...given, format: format === 'plain' ? undefined : format }
        : await readFile(given, newFiles.length);
      return { id, ...rest, ...(await fieldsOf({ ...given, ...opened })) };
    }),
  );
  if (added.length === 0) return added;
  useWorkspace.setState(({ files }) => ({
    files: [...files, ...added],
    selectedId: added[0].id,
    problem: undefined,
  }));
  if (screenId) showScreen(screenId);
  return added;
}

export function updateFile(
  id: number,
  changes: Partial<Pick<WorkspaceFile, 'format' | 'decodeOptions'>>,
): void {
  useWorkspace.setState(({ files }) => ({
    files: files.map((file) => (file.id === id ? { ...file, ...changes } : file)),
  }));
}

/** Replaces a file with another reading of it. The id is new, since a file's bytes never change under one id. */
export async function rereadFile(id: number, opened: Opened): Promise<void> {
  const changes = { ...(await fieldsOf(opened)), id: nextId++ };
  useWorkspace.setState(({ files, selectedId }) => ({
    files: files.map((file) => (file.id === id ? { ...file, ...changes } : file)),
    selectedId: selectedId === id ? changes.id : selectedId,
  }));
}

export function removeFile(id: number): void {
  useWorkspace.setState(({ files, selectedId }) => {
    const index = files.findIndex((file) => file.id === id);
    const neighbour = files[index + 1] ?? files[index - 1];
    return {
      files: files.filter((file) => file.id !== id),
      selectedId: selectedId === id ? neighbour?.id : selectedId,
    };
  });
}

export function clearFiles(): void {
  useWorkspace.setState({ files: [], selectedId: undefined });
}

export function selectFile(id: number): void {
  useWorkspace.setState({ selectedId: id });
}

export function showScreen(screenId: string): void {
  if (screenId === useWorkspace.getState().screenId) return;
  useWorkspace.setState({ screenId });
  editUrl((parameters) => parameters.set('screen', screenId), 'push');
}

export function reportProblem(problem: string | undefined): void {
  useWorkspace.setState({ problem });
}

export function useSelectedFile(): WorkspaceFile | undefined {
  return useWorkspace(({ files, selectedId }) => files.find((file) => file.id === selectedId));
}
