import type { ReactNode } from 'react';
import type { FormatId } from '../../codecs/core/format.ts';
import { registry } from '../../codecs/registry.ts';
import { setFormat } from '../shell/compress-settings.ts';
import { screens } from '../shell/screens.ts';
import { addFiles, showScreen, type WorkspaceFile } from '../shell/workspace.ts';
import { Button } from '../ui/Button.tsx';
import { FormatOptions } from '../ui/FormatControls.tsx';
import type { Job } from './jobs.ts';
import { decodeOptionsFor, type Plan } from './plan.ts';

const QUICK_FORMAT_COUNT = 4;

/** Takes the compressed side of a job to each screen that opens compressed files. */
export function OpenButtons({ file, job: { plan, result } }: { file: WorkspaceFile; job: Job }): ReactNode {
  function openIn(screenId: string): void {
    if (file.format || !result) return showScreen(screenId);
    const output = { name: plan.outputName, blob: result.output, format: plan.format.id };
    void addFiles([{ ...output, decodeOptions: decodeOptionsFor(plan) }], screenId);
  }
  return screens
    .filter((screen) => screen.opensCompressedFiles)
    .map(({ id, name }) => (
      <Button key={id} size="large" disabled={!file.format && !result} onClick={() => openIn(id)}>
        {name}
      </Button>
    ));
}

export function RecompressRow({ plan, output }: { plan: Plan; output: Blob }): ReactNode {
  const others = registry.formats.filter((format) => format !== plan.format && format.magics.length > 0);
  function recompress(format: FormatId): void {
    setFormat(format);
    void addFiles([{ name: plan.outputName, blob: output, format: 'plain' }]);
  }
  return (
    <div className="row wrap recompress">
      <span className="help">Recompress as</span>
      {others.slice(0, QUICK_FORMAT_COUNT).map(({ id, name, colour }) => (
        <button key={id} className="chip" aria-label={`Recompress as ${name}`} onClick={() => recompress(id)}>
          <span className="swatch" style={{ background: colour }} />
          {name}
        </button>
      ))}
      <select
        aria-label="Recompress as another"
        value=""
        onChange={({ target }) => recompress(target.value as FormatId)}
      >
        <option value="">Other…</option>
        <FormatOptions />
      </select>
    </div>
  );
}
