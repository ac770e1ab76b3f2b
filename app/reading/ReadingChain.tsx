import { ChevronRight, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import './reading.css';

/** The steps by which a file was read. Undoing one undoes those after it too. */
export function ReadingChain(props: {
  readings: readonly { label: string }[];
  onUndo: (index: number) => void;
}): ReactNode {
  return (
    <div className="row wrap reading-chain" role="group" aria-label="Readings">
      <span>Read as</span>
      {props.readings.map(({ label }, index) => (
        <span key={index} className="row">
          {index > 0 && <ChevronRight />}
          <button
            className="chip"
            aria-label={`Undo ${label}`}
            title="Undo this step and those after it"
            onClick={() => props.onUndo(index)}
          >
            <bdi>{label}</bdi>
            <Undo2 />
          </button>
        </span>
      ))}
    </div>
  );
}
