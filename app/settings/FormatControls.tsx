import type { ReactNode } from 'react';
import type { Direction } from '../../codecs/core/coding.ts';
import type { FormatId } from '../../codecs/core/format-id.ts';
import { NAMED_LEVELS, type Levels } from '../../codecs/core/levels.ts';
import { registry } from '../../codecs/registry.ts';
import { Field } from '../ui/Field.tsx';
import { formatBytes } from '../ui/numbers.ts';
import { Segmented } from '../ui/Segmented.tsx';

interface FormatFieldProps {
  direction: Direction;
  value: FormatId | undefined;
  onChange: (format: FormatId) => void;
}

export function FormatField({ direction, value, onChange }: FormatFieldProps): ReactNode {
  const format = value && registry.get(value);
  const limitBytes = format?.wholeInputLimits?.[direction];
  const engine = format?.engines?.[direction];
  const help = [
    format?.summary,
    engine && `Engine: ${engine}.`,
    limitBytes && `Needs the whole input at once, up to ${formatBytes(limitBytes)}.`,
  ];
  return (
    <Field label="Format" help={help.filter(Boolean).join(' ')}>
      {(control) => (
        <select
          {...control}
          value={value ?? ''}
          onChange={({ target }) => onChange(target.value as FormatId)}
        >
          {!value && <option value="">Choose…</option>}
          <FormatOptions />
        </select>
      )}
    </Field>
  );
}

export function FormatOptions(): ReactNode {
  return registry.formats.map(({ id, name }) => (
    <option key={id} value={id}>
      {name}
    </option>
  ));
}

interface LevelFieldProps {
  levels: Levels;
  value: number;
  onChange: (level: number) => void;
}

export function LevelField({ levels: { values, named }, value, onChange }: LevelFieldProps): ReactNode {
  if (values.length < 2) return null;
  // Where names share a level, the most telling one stands for it.
  const names = ['default', 'fastest', 'smallest', 'fast', 'small'] as const;
  const presets = NAMED_LEVELS.filter((name) => names.find((each) => named[each] === named[name]) === name);
  return (
    <Field label="Level">
      {(control) => (
        <>
          <div className="row">
            <input
              {...control}
              type="range"
              max={values.length - 1}
              value={values.indexOf(value)}
              aria-valuetext={String(value)}
              onChange={({ target }) => onChange(values[target.valueAsNumber])}
            />
            <strong className="level-value">{value}</strong>
          </div>
          <Segmented
            label="Presets"
            value={value}
            choices={presets.map((name) => ({
              value: named[name],
              label: name[0].toUpperCase() + name.slice(1),
            }))}
            onChange={onChange}
          />
        </>
      )}
    </Field>
  );
}
