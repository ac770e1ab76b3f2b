import { useLayoutEffect, type ReactNode } from 'react';
import { LazyArchiveCard } from '../reading/archives/LazyArchiveCard.tsx';
import { useContainer } from '../reading/archives/use-container.ts';
import { LazyReadingPanel } from '../reading/LazyReadingPanel.tsx';
import { useCompressSettings } from '../settings/compress-settings.ts';
import { SettingsPanel } from '../settings/SettingsPanel.tsx';
import { FilePrompt } from '../shell/FilePrompt.tsx';
import type { WorkspaceFile } from '../shell/workspace-file.ts';
import { useSelectedFile, useWorkspace } from '../shell/workspace.ts';
import { Preview } from '../views/Preview.tsx';
import { BatchTable } from './BatchTable.tsx';
import { hasGaps, isDecodedToEnd } from './caveats.ts';
import { ConversionCards } from './ConversionCard.tsx';
import { FolderNotice } from './FolderNotice.tsx';
import { syncJobs, useJobs } from './jobs.ts';
import { RangeCard } from './RangeCard.tsx';
import { ResultCard } from './ResultCard.tsx';
import './compress.css';

export function CompressScreen(): ReactNode {
  const files = useWorkspace((workspace) => workspace.files);
  const file = useSelectedFile();
  const settings = useCompressSettings();
  // Before the paint, so that a result is never on offer beside settings that did not make it.
  useLayoutEffect(() => syncJobs(files, settings), [files, settings]);
  return (
    <div className="compress">
      <div className="compress-results">
        {file && <FolderNotice files={files} selected={file} />}
        {file ? (
          <FileResult key={file.id} file={file} />
        ) : (
          <FilePrompt title="Drop files anywhere">
            A plain file is compressed at once. A compressed one is recognised and opened. You can paste text
            or files, too.
          </FilePrompt>
        )}
        {files.length > 1 && <BatchTable files={files} />}
        {file && <Previews key={`previews-${file.id}`} file={file} />}
      </div>
      <SettingsPanel key={file?.id} file={file} />
    </div>
  );
}

function FileResult({ file }: { file: WorkspaceFile }): ReactNode {
  const job = useJobs(({ jobs }) => jobs.get(file.id));
  const content = file.format ? job?.result?.output : file.blob;
  const container = useContainer(content);
  if (!job) return null;
  const { plan } = job;
  const isDecoded = isDecodedToEnd(job);
  const archive = content && container && (
    <LazyArchiveCard
      name={file.format ? plan.outputName : file.name}
      blob={content}
      container={container}
      isSuspect={!!file.format && (!isDecoded || hasGaps(job) || !!file.damage)}
    />
  );
  // What is compressed inside is dropped to be opened, and a tar or an image to be compressed.
  const isListFirst = !file.format && (container === 'ZIP' || container === 'deb');
  return (
    <>
      {isListFirst && archive}
      {isListFirst && (
        <p className="help">Below, the archive is compressed as it is, whatever its entries hold.</p>
      )}
      <ResultCard file={file} job={job} />
      {!isListFirst && archive}
      <LazyReadingPanel
        file={file}
        output={isDecoded ? job.result?.output : undefined}
        hasFailed={!isDecoded && job.error?.name === 'CodecError'}
      />
      <ConversionCards job={job} />
      {plan.direction === 'decode' && plan.format.loadRangeReader && <RangeCard plan={plan} />}
    </>
  );
}

function Previews({ file }: { file: WorkspaceFile }): ReactNode {
  const result = useJobs(({ jobs }) => jobs.get(file.id)?.result ?? jobs.get(file.id)?.stale);
  return (
    <div className="previews" data-wide={file.format ? 'output' : 'input'}>
      <Preview title="Input" blob={file.blob} />
      <Preview title="Output" blob={result?.output} />
    </div>
  );
}
