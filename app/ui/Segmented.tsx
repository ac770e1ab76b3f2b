import { useId, type ReactNode } from 'react';
import type { Choices } from './controls.tsx';

interface SegmentedProps<Value> {
  label: string;
  value: Value | undefined;
  choices: Choices<Value>;
  onChange: (value: Value) => void;
}

/** A row of radio buttons drawn as one control. */
export function Segmented<Value extends string | number>({
  label,
  value,
  choices,
  onChange,
}: SegmentedProps<Value>): ReactNode {
  const name = useId();
  return (
    <div className="segmented" role="radiogroup" aria-label={label}>
      {choices.map((choice) => (
        <label key={choice.value}>
          <input
            type="radio"
            name={name}
            checked={choice.value === value}
            onChange={() => onChange(choice.value)}
          />
          {choice.label}
        </label>
      ))}
    </div>
  );
}
