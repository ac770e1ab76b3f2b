import { Download } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';
import { registry } from '../../codecs/registry.ts';
import type { LabOutput } from '../../workers/lab/experiment.ts';
import type { AppliedPatch, PatchMethod, PatchReport } from '../../workers/lab/patches.ts';
import { oneOf, urlSettings } from '../settings/url-settings.ts';
import { download } from '../shell/files.ts';
import { Button } from '../ui/Button.tsx';
import { Notice } from '../ui/Notice.tsx';
import { formatBytes, formatExactBytes, formatPercent } from '../ui/numbers.ts';
import { Stats } from '../ui/Stats.tsx';
import { commandLine } from '../views/command.ts';
import { CommandLine } from '../views/CommandLine.tsx';
import { Choice, LEVEL_SETTING, LevelSelect } from './controls.tsx';
import { experimentHook, labTasks, loadSample } from './experiment.ts';
import { FileSlot, useDrops } from './FileSlot.tsx';
import { keepListed, useListed } from './made-files.ts';
import { Part } from './Part.tsx';
import { PatchMapView } from './PatchMapView.tsx';
import { Bar, CodecName, Inspectable, InspectButton, Panel, Table } from './results.tsx';
import { createSlot } from './slot.ts';

const MODES = [
  { value: 'make', label: 'Make a patch' },
  { value: 'apply', label: 'Apply a patch' },
] as const;
const METHODS = (['zstd', 'bm'] as const).map((value) => ({ value, label: registry.get(value).name }));
const SLOT_LABELS = { oldFile: 'Old file', newFile: 'New file', patch: 'Patch' };
const INTRODUCTION =
  'A patch holds only what the old file lacks. It works one way: it turns the old file into the new, and cannot turn the new back into the old.';
const BM_WARNING =
  'A Bentley-McIlroy patch has no checksum, so it cannot tell whether the old file is the right one. With the wrong one it may give wrong bytes and no error.';

type SlotName = keyof typeof SLOT_LABELS;

const settings = urlSettings('lab.patches', {
  mode: oneOf(['make', 'apply'], 'make'),
  method: oneOf(['zstd', 'bm'], 'zstd'),
  level: LEVEL_SETTING,
});
const SLOTS = {
  oldFile: createSlot('old', 'content'),
  newFile: createSlot('new', 'content'),
  patch: createSlot('patch', 'patch'),
};
const useMake = experimentHook(labTasks.makePatches);
const useApply = experimentHook(labTasks.applyPatch);

function save(blob: Blob, name: string): void {
  keepListed(blob);
  download(blob, name);
}

export function Patches(): ReactNode {
  const { mode, method, level } = settings.useValues();
  const views = [SLOTS.oldFile.use(), SLOTS.newFile.use(), SLOTS.patch.use()];
  const [oldFile, newFile, patch] = views.map(({ files }) => files.at(0));
  const slots: SlotName[] = ['oldFile', mode === 'make' ? 'newFile' : 'patch'];
  useEffect(() => {
    if (patch?.name.endsWith('.bm')) settings.change({ method: 'bm' });
  }, [patch]);
  useDrops((dropped, label) => {
    if (dropped.length > 1) return slots.forEach((slot, index) => SLOTS[slot].take([dropped[index]]));
    SLOTS[slots.find((slot) => SLOT_LABELS[slot] === label) ?? slots[views[0].given.length]].take(dropped);
  });
  const isOldDecoded = views[0].readings.length > 0;
  const making = useMake(mode === 'make' && oldFile && newFile ? { oldFile, newFile, level } : undefined);
  const applying = useApply(mode === 'apply' && oldFile && patch ? { oldFile, patch, method } : undefined);
  const shared = {
    introduction: INTRODUCTION,
    onSample: () =>
      loadSample(labTasks.sampleRevision, (sample) => {
        for (const name of Object.keys(SLOTS) as SlotName[]) SLOTS[name].takeSample(sample[name]);
      }),
    controls: (
      <>
        <Choice label="Task" choices={MODES} value={mode} onChange={(mode) => settings.change({ mode })} />
        <Choice
          label="Method"
          choices={METHODS}
          value={method}
          onChange={(method) => settings.change({ method })}
        />
        {mode === 'make' && <LevelSelect value={level} onChange={(level) => settings.change({ level })} />}
        <div className="lab-control-row">
          {slots.map((slot) => (
            <FileSlot key={slot} label={SLOT_LABELS[slot]} slot={SLOTS[slot]} />
          ))}
        </div>
      </>
    ),
  };
  return mode === 'make' ? (
    <Part
      {...shared}
      question="How little must I send to someone who has the old file?"
      prompt="Choose or drop an old file and a new file. Or try the sample: a log, and a revision with parts moved, deleted and added."
      experiment={making}
      results={(report, input) => <Made report={report} method={method} {...input} />}
      answer={({ patches, plain }, input) => (
        <>
          The {registry.get(method).name} patch takes{' '}
          <strong>{formatBytes(patches[method].output.blob.size)}</strong>, against{' '}
          <strong>{formatBytes(plain.blob.size)}</strong> for the new file compressed alone.{' '}
          {input.newFile.size > 0 &&
            `It copies ${formatPercent(patches[method].map.totals.dictionary / input.newFile.size)} of the new file from the old. `}
          {patches[method].output.blob.size >= plain.blob.size && 'This patch is not worth sending.'}
        </>
      )}
    />
  ) : (
    <Part
      {...shared}
      question="What does this patch make of the old file?"
      prompt="Choose or drop the old file and the patch. Or try the sample: a log, and a zstd patch for it."
      reading={
        isOldDecoded && (
          <Notice>
            The patch is applied to the old file’s content. If it was made from the file as stored, undo that
            reading.
          </Notice>
        )
      }
      experiment={applying}
      results={(applied) => <Applied {...applied} />}
      answer={({ newFile: made, isVerified }) => (
        <>
          It makes a new file of <strong>{formatExactBytes(made.size)}</strong>.{' '}
          {isVerified
            ? 'That matches the patch’s checksum, so it is the file that the patch was made for.'
            : 'The patch has no checksum, so nothing confirms that these are the right bytes.'}
        </>
      )}
    />
  );
}

function Made({
  report: { patches, plain },
  method,
  oldFile,
  newFile,
}: {
  report: PatchReport;
  method: PatchMethod;
  oldFile: File;
  newFile: File;
}): ReactNode {
  const { output, map } = patches[method];
  useListed('patch', output);
  const format = registry.get(method);
  const command = commandLine(format, 'decode', output.decodeOptions ?? {}, {
    input: output.name,
    output: newFile.name,
  });
  const largestBytes = Math.max(plain.blob.size, patches.zstd.output.blob.size, patches.bm.output.blob.size);
  const row = (shown: LabOutput, detail: string): ReactNode[] => [
    <CodecName format={shown.format} detail={detail} />,
    <Bar parts={[{ share: shown.blob.size / largestBytes, colour: registry.get(shown.format).colour }]} />,
    formatPercent(shown.blob.size / newFile.size),
    <Inspectable output={shown}>{formatExactBytes(shown.blob.size)}</Inspectable>,
  ];
  return (
    <>
      <Panel
        title="Sizes"
        wide
        actions={
          <>
            <bdi className="help truncate">{output.name}</bdi>
            <Button variant="primary" icon={Download} onClick={() => save(output.blob, output.name)}>
              Download
            </Button>
          </>
        }
      >
        <Table
          titles={['What is sent', '', 'Of the new file', 'Size']}
          rows={[
            row(patches.zstd.output, 'patch'),
            row(patches.bm.output, 'patch'),
            row(plain, 'new file alone'),
          ]}
        />
        <div className="lab-padded">
          {command ? <CommandLine command={command} /> : <Notice tone="warning">{BM_WARNING}</Notice>}
        </div>
      </Panel>
      <PatchMapView map={map} oldBytes={oldFile.size} newBytes={newFile.size} />
    </>
  );
}

function Applied({ newFile, patch, isVerified }: AppliedPatch): ReactNode {
  useListed('patched', { name: newFile.name, blob: newFile });
  return (
    <Panel
      title="The new file"
      wide
      actions={
        <>
          <InspectButton output={patch} withText />
          <Button variant="primary" icon={Download} onClick={() => save(newFile, newFile.name)}>
            Download
          </Button>
        </>
      }
    >
      <div className="lab-padded stack">
        <Stats
          figures={{
            Name: newFile.name,
            Size: formatBytes(newFile.size),
            Patch: `${registry.get(patch.format).name}, ${formatBytes(patch.blob.size)}`,
            Checksum: isVerified ? 'Matches' : 'None',
          }}
        />
        {!isVerified && (
          <Notice tone="warning">
            {patch.format === 'bm'
              ? BM_WARNING
              : 'This patch was made without a checksum, so it cannot tell whether the old file is the right one.'}
          </Notice>
        )}
      </div>
    </Panel>
  );
}
