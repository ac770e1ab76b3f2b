import { FileUp, FolderUp, X } from 'lucide-react';
import { useEffect, useEffectEvent, useRef, type ReactNode } from 'react';
import { toError } from '../../workers/pool/errors.ts';
import { droppedFiles } from '../shell/intake.ts';
import { reportProblem, useWorkspace } from '../shell/workspace.ts';
import { Button, IconButton } from '../ui/Button.tsx';
import { Select } from '../ui/controls.tsx';
import { formatBytes, formatCount } from '../ui/numbers.ts';
import { sum } from '../views/entropy.ts';
import { Group } from './controls.tsx';

const ALL_FILES = 'all';

/** Keeps drops anywhere on the page for the part that is shown. `slot` is the label of the slot under the pointer. */
export function useDrops(take: (files: File[], slot: string | undefined) => void): void {
  const onDrop = useEffectEvent((event: DragEvent) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    const slot = (event.target as Element).closest?.<HTMLElement>('[data-slot]')?.dataset.slot;
    droppedFiles(event.dataTransfer).then(
      (files) => (files.length > 0 ? take(files, slot) : reportProblem('There were no files in that drop.')),
      (error: unknown) => reportProblem(`That drop could not be read. ${toError(error).message}`),
    );
  });
  useEffect(() => {
    const listener = (event: DragEvent): void => onDrop(event);
    addEventListener('drop', listener, { capture: true });
    return () => removeEventListener('drop', listener, { capture: true });
  }, []);
}

interface FileSlotProps {
  label: string;
  files: readonly File[] | File | undefined;
  /** Takes many files, or a folder. */
  multiple?: boolean;
  /** Called with none when the slot is emptied. */
  onChange: (files: File[]) => void;
}

/** Holds a part's input, which comes from the disk or from the list of files. */
export function FileSlot({ label, files, multiple, onChange }: FileSlotProps): ReactNode {
  const listed = useWorkspace((workspace) => workspace.files);
  const held = [files ?? []].flat();
  const choices = [
    { value: '', label: 'From the list…' },
    ...(multiple && listed.length > 1
      ? [{ value: ALL_FILES, label: `All ${formatCount(listed.length)} files` }]
      : []),
    ...listed.map(({ id, name }) => ({ value: String(id), label: name })),
  ];
  function takeListed(choice: string): void {
    const chosen = listed.filter(({ id }) => choice === ALL_FILES || String(id) === choice);
    onChange(chosen.map(({ blob, name }) => new File([blob], name)));
  }
  return (
    <Group label={label}>
      <div className="lab-slot row" data-slot={label} data-empty={held.length === 0}>
        {held.length > 0 ? (
          <>
            <bdi className="truncate">
              {held.length === 1 ? held[0].name : `${formatCount(held.length)} files`}
            </bdi>
            <span className="help grow">{formatBytes(sum(held.map(({ size }) => size)))}</span>
            <IconButton icon={X} label={`Clear: ${label}`} onClick={() => onChange([])} />
          </>
        ) : (
          <>
            <Picker label={label} kind={multiple ? 'files' : 'file'} onChange={onChange} />
            {multiple && <Picker label={`${label} folder`} kind="folder" onChange={onChange} />}
            {listed.length === 0 ? (
              <span className="help">or drop {multiple ? 'them' : 'it'} here</span>
            ) : (
              <Select
                aria-label={`${label} from the list`}
                value=""
                choices={choices}
                onChange={takeListed}
              />
            )}
          </>
        )}
      </div>
    </Group>
  );
}

const PICKER_WORDS = { file: 'Choose a file', files: 'Choose files', folder: 'Choose a folder' };

function Picker({
  label,
  kind,
  onChange,
}: {
  label: string;
  kind: keyof typeof PICKER_WORDS;
  onChange: (files: File[]) => void;
}): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button
        variant="quiet"
        icon={kind === 'folder' ? FolderUp : FileUp}
        onClick={() => input.current?.click()}
      >
        {PICKER_WORDS[kind]}
      </Button>
      <input
        ref={input}
        type="file"
        hidden
        aria-label={label}
        multiple={kind === 'files'}
        {...(kind === 'folder' && { webkitdirectory: '' })}
        onChange={({ target }) => onChange([...(target.files ?? [])])}
      />
    </>
  );
}
