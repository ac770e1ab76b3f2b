/** The pieces that the parts' results are made of. */
import { ScanSearch } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FormatId } from '../../codecs/core/format-id.ts';
import { registry } from '../../codecs/registry.ts';
import type { LabOutput } from '../../workers/lab/experiment.ts';
import { addFiles, selectFile, showScreen, useWorkspace } from '../shell/workspace.ts';
import { Button, IconButton } from '../ui/Button.tsx';

interface PanelProps {
  title: string;
  /** Takes the whole width, not half. */
  wide?: boolean;
  actions?: ReactNode;
  note?: ReactNode;
  children: ReactNode;
}

export function Panel({ title, wide, actions, note, children }: PanelProps): ReactNode {
  return (
    <section className="card lab-panel" aria-label={title} data-wide={wide}>
      <div className="card-heading">
        <h3 className="grow">{title}</h3>
        {actions}
      </div>
      {children}
      {note && <p className="help">{note}</p>}
    </section>
  );
}

/** The first cell of each row names it. An empty title marks a column of buttons or bars. */
export function Table({
  titles,
  rows,
}: {
  titles: readonly string[];
  rows: readonly (readonly ReactNode[])[];
}): ReactNode {
  return (
    <table className="data-table">
      <thead>
        <tr>
          {titles.map((title, column) =>
            title ? (
              <th key={column} className={column > 0 ? 'number' : undefined}>
                {title}
              </th>
            ) : (
              <td key={column} />
            ),
          )}
        </tr>
      </thead>
      <tbody>
        {rows.map(([name, ...cells], row) => (
          <tr key={row}>
            <th scope="row">{name}</th>
            {cells.map((cell, column) => (
              <td key={column} className="number">
                {cell}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function Swatched({ colour, children }: { colour: string; children: ReactNode }): ReactNode {
  return (
    <span className="lab-swatched">
      <span className="swatch" style={{ background: colour }} />
      {children}
    </span>
  );
}

export function CodecName({ format, detail }: { format: FormatId; detail?: string }): ReactNode {
  const { name, colour } = registry.get(format);
  return (
    <Swatched colour={colour}>
      {name} {detail && <span className="help">{detail}</span>}
    </Swatched>
  );
}

/** Shares of the full width, end to end. The figures stand beside it, so it is for the eye alone. */
export function Bar({ parts }: { parts: readonly { share: number; colour: string }[] }): ReactNode {
  return (
    <span className="lab-bar" aria-hidden>
      {parts.map(
        ({ share, colour }, index) =>
          share > 0 && <i key={index} style={{ width: `${100 * share}%`, background: colour }} />,
      )}
    </span>
  );
}

export function InspectButton({ output, withText }: { output: LabOutput; withText?: boolean }): ReactNode {
  function open(): void {
    const listed = useWorkspace.getState().files.find(({ blob }) => blob === output.blob);
    if (!listed) return void addFiles([output], 'inspect');
    selectFile(listed.id);
    showScreen('inspect');
  }
  const label = `Inspect ${output.name}`;
  if (!withText) return <IconButton icon={ScanSearch} label={label} onClick={open} />;
  return (
    <Button icon={ScanSearch} aria-label={label} onClick={open}>
      Inspect
    </Button>
  );
}

/** A figure, and a way into the file that it was taken from. */
export function Inspectable({ output, children }: { output: LabOutput; children: ReactNode }): ReactNode {
  return (
    <span className="lab-inspectable">
      {children}
      <InspectButton output={output} />
    </span>
  );
}
