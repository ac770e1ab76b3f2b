/** Form controls that hand over a typed value, not an event. Other props go to the element. */
import type { ComponentProps, ReactNode } from 'react';

export interface Controlled<Value> {
  value: Value;
  onChange: (value: Value) => void;
}

export type Choices<Value> = readonly { value: Value; label: string }[];

type Props<Tag extends 'input' | 'select', Own> = Own & Omit<ComponentProps<Tag>, keyof Own>;

export function Select<Value extends string | number>({
  choices,
  onChange,
  ...rest
}: Props<'select', Controlled<Value> & { choices: Choices<Value> }>): ReactNode {
  return (
    <select {...rest} onChange={({ target }) => onChange(choices[target.selectedIndex].value)}>
      {choices.map(({ value, label }) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
    </select>
  );
}

export function Checkbox({ value, onChange, ...rest }: Props<'input', Controlled<boolean>>): ReactNode {
  return (
    <input {...rest} type="checkbox" checked={value} onChange={({ target }) => onChange(target.checked)} />
  );
}

export function Slider({ onChange, ...rest }: Props<'input', Controlled<number>>): ReactNode {
  return <input {...rest} type="range" onChange={({ target }) => onChange(target.valueAsNumber)} />;
}
