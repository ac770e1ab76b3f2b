import { useState, type ReactNode } from 'react';
import { registry } from '../../codecs/registry.ts';
import { toError } from '../../workers/pool/errors.ts';
import { MOST_ENTRIES, type Container, type Entry } from '../../workers/reading/containers.ts';
import { compressedName, safeFileName } from '../shell/file-names.ts';
import { addFiles } from '../shell/workspace.ts';
import { Button } from '../ui/Button.tsx';
import { Notice } from '../ui/Notice.tsx';
import { formatBytes } from '../ui/numbers.ts';
import { usePaged } from '../ui/paging.tsx';
import { intakeTasks, runIntake } from './run-reading.ts';

const CLOSED = 'Bitlens can compress it as it is, but cannot list or extract its files.';
const ABILITIES: Record<Container, string> = {
  ZIP: "a ZIP archive. Each entry opens as a raw stream, without the check of ZIP's CRC-32.",
  PNG: 'a PNG image. Its zlib streams can be opened; IDAT holds the filtered rows of pixels.',
  '7z': `a 7z archive. ${CLOSED} 7-Zip can.`,
  RAR: `a RAR archive. ${CLOSED} 7-Zip and unrar can.`,
  tar: `a tar archive, which has no compression of its own. ${CLOSED} Use tar -xf.`,
};

/** `owner` is the name for a `blob` that is a result, which must join the workspace for its slices to last. */
export function ContainerNotice(props: { blob: Blob; container: Container; owner?: string }): ReactNode {
  const { blob, container, owner } = props;
  const [entries, setEntries] = useState<readonly Entry[]>([]);
  const [message, setMessage] = useState<string>();
  const { shown, moreButton } = usePaged(entries);
  const hasStreams = container === 'ZIP' || container === 'PNG';
  function list(kind: 'ZIP' | 'PNG'): void {
    setMessage('Reading…');
    runIntake((worker, options) => worker.run(intakeTasks.list, { blob, container: kind }, options)).then(
      (found) => {
        setEntries(found);
        setMessage(found.length < MOST_ENTRIES ? `${found.length} found` : `The first ${found.length}`);
      },
      (error: unknown) => setMessage(toError(error).message),
    );
  }
  return (
    <Notice>
      <div className="stack">
        <div className="row wrap">
          <span>
            {owner ? 'The result' : 'This'} is {ABILITIES[container]}
          </span>
          {hasStreams &&
            (owner ? (
              <Button onClick={() => addFiles([{ name: owner, blob }])}>Unwrap the next layer</Button>
            ) : (
              <Button onClick={() => list(container)}>List its streams</Button>
            ))}
          {hasStreams && <span aria-live="polite">{message}</span>}
        </div>
        {entries.length > 0 && (
          <div className="stack" style={{ maxHeight: 240, overflowY: 'auto' }}>
            {shown.map((entry, index) => (
              <EntryRow key={index} {...entry} />
            ))}
            {moreButton}
          </div>
        )}
      </div>
    </Notice>
  );
}

function EntryRow({ name, stream, format }: Entry): ReactNode {
  const descriptor = format && registry.get(format);
  const fileName = descriptor ? compressedName(name, descriptor) : safeFileName(name);
  const isOpenable = typeof stream !== 'string';
  return (
    <div className="row">
      <Button
        aria-label={`Open ${name}`}
        disabled={!isOpenable}
        onClick={() => isOpenable && addFiles([{ name: fileName, blob: stream, format }])}
      >
        Open
      </Button>
      <bdi className="truncate">{name}</bdi>
      <span className="help">
        {isOpenable ? `${formatBytes(stream.size)} · ${descriptor?.name ?? 'stored'}` : stream}
      </span>
    </div>
  );
}
