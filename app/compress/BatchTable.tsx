import { Download, FolderArchive } from 'lucide-react';
import { memo, useState, type ReactNode } from 'react';
import { toError } from '../../workers/pool/errors.ts';
import { download, downloadAsZip } from '../shell/files.ts';
import type { WorkspaceFile } from '../shell/workspace-file.ts';
import { reportProblem, selectFile, useWorkspace } from '../shell/workspace.ts';
import { Button, IconButton } from '../ui/Button.tsx';
import { formatBytes } from '../ui/numbers.ts';
import { usePaged } from '../ui/paging.tsx';
import { ProgressBar } from '../ui/ProgressBar.tsx';
import { hasOnlyTrailingBytes } from './caveats.ts';
import type { Job } from './job.ts';
import { cancelJob, downloadName, fractionDone, isActive, useJobs } from './jobs.ts';
import { JobControl, JobStatus } from './JobStatus.tsx';

export function BatchTable({ files }: { files: readonly WorkspaceFile[] }): ReactNode {
  const jobs = useJobs((state) => state.jobs);
  const selectedId = useWorkspace((workspace) => workspace.selectedId);
  const [isZipping, setZipping] = useState(false);
  const { shown, moreButton } = usePaged(files);
  const finished = files.flatMap(({ id, inFolder }) => {
    const job = jobs.get(id);
    if (!job?.result || !(job.status === 'done' || hasOnlyTrailingBytes(job))) return [];
    const folder = inFolder?.path.replace(/[^/]*$/, '') ?? '';
    return { name: folder + downloadName(job), blob: job.result.output };
  });
  const isBusy = [...jobs.values()].some(isActive);
  function saveZip(): void {
    setZipping(true);
    downloadAsZip(finished, 'bitlens.zip')
      .catch((error: unknown) => reportProblem(`The ZIP could not be made. ${toError(error).message}`))
      .finally(() => setZipping(false));
  }
  return (
    <section className="card batch" aria-label="All files">
      <div className="card-heading">
        <h2 className="eyebrow grow">
          {finished.length} of {files.length} done
        </h2>
        {isBusy && (
          <Button variant="quiet" onClick={() => files.forEach(({ id }) => cancelJob(id))}>
            Cancel all
          </Button>
        )}
        <Button
          icon={FolderArchive}
          disabled={isBusy || isZipping || finished.length === 0}
          onClick={saveZip}
        >
          Download {isBusy || finished.length === files.length ? 'all' : finished.length} as ZIP
        </Button>
      </div>
      <div className="batch-rows">
        <table className="data-table">
          <thead>
            <tr>
              <th>File</th>
              <th className="number batch-input">Input</th>
              <th className="number">Output</th>
              <th className="batch-status">Status</th>
              <th className="batch-actions">
                <span className="visually-hidden">Actions</span>
              </th>
            </tr>
          </thead>
          <tbody>
            {shown.map((file) => {
              const job = jobs.get(file.id);
              return (
                job && <BatchRow key={file.id} file={file} job={job} isSelected={file.id === selectedId} />
              );
            })}
          </tbody>
        </table>
        {moreButton}
      </div>
    </section>
  );
}

const BatchRow = memo(function BatchRow({
  file,
  job,
  isSelected,
}: {
  file: WorkspaceFile;
  job: Job;
  isSelected: boolean;
}) {
  const { result } = job;
  return (
    <tr data-selected={isSelected}>
      <td>
        <button className="truncate batch-name" onClick={() => selectFile(file.id)}>
          <bdi>{file.inFolder?.path ?? file.name}</bdi>
        </button>
      </td>
      <td className="number batch-input">{formatBytes(file.blob.size)}</td>
      <td className="number">{result && formatBytes(result.output.size)}</td>
      <td className="batch-status">
        {job.status === 'running' && job.progress ? (
          <ProgressBar label={`Progress of ${file.name}`} fraction={fractionDone(job)} />
        ) : (
          <JobStatus file={file} job={job} />
        )}
      </td>
      <td className="number">
        <JobControl file={file} job={job} compact />
        {result && (
          <IconButton
            icon={Download}
            label={`Download ${downloadName(job)}`}
            onClick={() => download(result.output, downloadName(job))}
          />
        )}
      </td>
    </tr>
  );
});
