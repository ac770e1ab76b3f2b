import { FlaskConical, RotateCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '../ui/Button.tsx';
import { Notice } from '../ui/Notice.tsx';
import { ProgressBar } from '../ui/ProgressBar.tsx';
import type { Experiment } from './experiment.ts';

type View<Input, Result> = (result: Result, input: Input) => ReactNode;

interface PartProps<Input, Result> {
  question: string;
  introduction: string;
  onSample: () => void;
  controls: ReactNode;
  /** How the input was read. */
  reading?: ReactNode;
  /** What to do, for a part that is waiting for files. */
  prompt?: string;
  experiment: Experiment<Input, Result>;
  results: View<Input, Result>;
  answer: View<Input, Result>;
}

/** What every part has: a question, controls, results, and at the foot the progress and then the answer. */
export function Part<Input, Result>(props: PartProps<Input, Result>): ReactNode {
  const { question, introduction, onSample, controls, reading, prompt, experiment, results, answer } = props;
  const { status, step, latest, error, cancel, restart } = experiment;
  function trySample(): void {
    if (status === 'cancelled') restart(); // The sample may be the very input that was cancelled.
    onSample();
  }
  return (
    <>
      <div className="lab-body">
        <div className="lab-question">
          <div className="grow">
            <h2>{question}</h2>
            <p>{introduction}</p>
          </div>
          <Button variant={status === 'idle' ? 'primary' : 'plain'} icon={FlaskConical} onClick={trySample}>
            Try the sample
          </Button>
        </div>
        <div className="card lab-controls">{controls}</div>
        {reading}
        {status === 'idle' && prompt && <p className="lab-prompt">{prompt}</p>}
        {error && <Notice tone="danger">{error.message}</Notice>}
        {latest && (
          <div className="lab-results" aria-busy={status === 'running'} inert={status === 'running'}>
            {results(latest.result, latest.input)}
          </div>
        )}
      </div>
      <section className="lab-answer" aria-label="Answer" hidden={status === 'idle' || status === 'failed'}>
        {status === 'running' && step.soFar && <p>{step.soFar}</p>}
        {status !== 'done' && (
          <div className="row">
            <span className="lab-activity truncate">
              {status === 'running' ? `${step.activity}…` : 'Cancelled.'}
            </span>
            {status === 'running' && <ProgressBar label="Progress" fraction={step.fraction} />}
            <Button
              icon={status === 'running' ? undefined : RotateCw}
              onClick={status === 'running' ? cancel : restart}
            >
              {status === 'running' ? 'Cancel' : 'Run again'}
            </Button>
          </div>
        )}
        <div role="status">
          {status === 'done' && latest && (
            <>
              <h3 className="eyebrow">Answer</h3>
              <p>{answer(latest.result, latest.input)}</p>
            </>
          )}
        </div>
      </section>
    </>
  );
}
