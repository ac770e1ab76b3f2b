/** Says how a file was read, and offers the other ways to read it. */
import { useEffect, useState, type ReactNode } from 'react';
import { registry } from '../../codecs/registry.ts';
import { toError } from '../../workers/pool/errors.ts';
import { takeStep, undoReading } from '../../workers/reading/chain.ts';
import { CLUE_BYTES, isText, mayBeEncodedText } from '../../workers/reading/clues.ts';
import { containerOf } from '../../workers/reading/containers.ts';
import type { TextEncoding } from '../../workers/reading/encoded-text.ts';
import type { Trial } from '../../workers/reading/trial.ts';
import { decompressedName } from '../shell/file-names.ts';
import type { WorkspaceFile } from '../shell/workspace-file.ts';
import { addFiles, rereadFile, updateFile } from '../shell/workspace.ts';
import { Button } from '../ui/Button.tsx';
import { Notice } from '../ui/Notice.tsx';
import { formatBytes } from '../ui/numbers.ts';
import { ContainerNotice } from './ContainerNotice.tsx';
import { ReadingChain } from './ReadingChain.tsx';
import { intakeTasks, runIntake } from './run-reading.ts';

function useHead(blob: Blob | undefined): Uint8Array | undefined {
  const [read, setRead] = useState<{ blob: Blob; head: Uint8Array }>();
  useEffect(() => {
    let isCurrent = true;
    blob
      ?.slice(0, CLUE_BYTES)
      .arrayBuffer()
      .then(
        (buffer) => isCurrent && setRead({ blob, head: new Uint8Array(buffer) }),
        () => undefined, // The job that reads the file reports why it cannot.
      );
    return () => void (isCurrent = false);
  }, [blob]);
  return read?.blob === blob ? read?.head : undefined;
}

function Offer({ text, children }: { text: string; children: ReactNode }): ReactNode {
  return (
    <Notice>
      <div className="row wrap">
        <span>{text}</span>
        {children}
      </div>
    </Notice>
  );
}

/** `output` is what the file decoded to. */
export function ReadingPanel({ file, output }: { file: WorkspaceFile; output?: Blob }): ReactNode {
  const head = useHead(file.blob);
  const container = head && containerOf(head);
  return (
    <>
      <Choice file={file} />
      {head && !file.format && (
        <>
          {container ? (
            <ContainerNotice blob={file.blob} container={container} />
          ) : (
            <OtherReadings file={file} head={head} />
          )}
        </>
      )}
      {output && <NextLayer file={file} output={output} />}
    </>
  );
}

function Choice({ file }: { file: WorkspaceFile }): ReactNode {
  const { id, format, detectedFormat, readings, choice } = file;
  return (
    <>
      {readings.length > 0 && (
        <Notice>
          <ReadingChain readings={readings} onUndo={(index) => rereadFile(id, undoReading(file, index))} />
        </Notice>
      )}
      {choice && choice.format === format && (
        <Offer text={choice.reason}>
          <Button onClick={() => updateFile(id, { format: format ? undefined : detectedFormat })}>
            {format || !detectedFormat ? 'Take as plain' : `Read as ${registry.get(detectedFormat).name}`}
          </Button>
        </Offer>
      )}
    </>
  );
}

function OtherReadings({ file, head }: { file: WorkspaceFile; head: Uint8Array }): ReactNode {
  const { id, blob } = file;
  const [state, setState] = useState<{ blob: Blob; message?: string; candidates?: Trial[] }>();
  const { message, candidates } =
    state?.blob === blob ? state : { message: undefined, candidates: undefined };
  const fail = (error: unknown): void => setState({ blob, message: toError(error).message });
  function readAs(encoding: TextEncoding): void {
    runIntake((worker, options) => worker.run(intakeTasks.decodeText, { blob, encoding }, options))
      .then((decoded) => rereadFile(id, takeStep(file, { label: encoding, blob: decoded })))
      .catch(fail);
  }
  function tryAll(): void {
    setState({ blob, message: 'Trying…' });
    runIntake((worker, options) => worker.run(intakeTasks.tryAll, blob, options)).then((found) => {
      const none = found.length === 0 ? 'No format decodes it without a fault.' : undefined;
      setState({ blob, candidates: found, message: none });
    }, fail);
  }
  const mayBeEncoded = mayBeEncodedText(head, blob.size);
  if (blob.size === 0 || (isText(head) && !mayBeEncoded && file.readings.length === 0)) return null;
  return (
    <Notice>
      <div className="stack">
        <div className="row wrap">
          <span>Taken as a plain file. Is it something else?</span>
          {mayBeEncoded && <Button onClick={() => readAs('base64')}>Read as base64</Button>}
          {mayBeEncoded && <Button onClick={() => readAs('hex')}>Read as hex</Button>}
          <Button onClick={tryAll}>Try all formats</Button>
          <span aria-live="polite">{message}</span>
        </div>
        {candidates?.map(({ format, outcome, outputBytes }) => (
          <div key={format} className="row wrap">
            <Button onClick={() => updateFile(id, { format })}>Open as {registry.get(format).name}</Button>
            {outcome === 'clean' ? 'Decodes cleanly to' : 'No fault in the first'} {formatBytes(outputBytes)}.
          </div>
        ))}
      </div>
    </Notice>
  );
}

function NextLayer({ file, output }: { file: WorkspaceFile; output: Blob }): ReactNode {
  const head = useHead(output);
  if (!head || !file.format) return null;
  const name = decompressedName(file.name, registry.get(file.format));
  const container = containerOf(head);
  if (container) return <ContainerNotice blob={output} container={container} owner={name} />;
  const inner = isText(head)
    ? mayBeEncodedText(head, output.size) && 'base64 or hex'
    : registry.detect(head)?.name;
  return (
    inner && (
      <Offer text={`The result looks like ${inner}.`}>
        <Button onClick={() => addFiles([{ name, blob: output }])}>Unwrap the next layer</Button>
      </Offer>
    )
  );
}
