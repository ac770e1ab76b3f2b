import type { ReactNode } from 'react';
import type { NumberChoices, NumberInput } from '../../workers/lab/number-input.ts';
import type { Separator } from '../../workers/lab/number-text/columns.ts';
import { Button } from '../ui/Button.tsx';
import type { Choices } from '../ui/controls.tsx';
import { Notice } from '../ui/Notice.tsx';
import { SelectField } from './controls.tsx';
import { HowRead } from './HowRead.tsx';

const FORMS = [
  { value: 'text', label: 'Text' },
  { value: 'binary', label: 'Binary' },
] as const;
const SEPARATORS: Choices<Separator> = [
  { value: 'none', label: 'None' },
  { value: 'comma', label: 'Comma' },
  { value: 'semicolon', label: 'Semicolon' },
  { value: 'tab', label: 'Tab' },
  { value: 'space', label: 'Spaces' },
  { value: 'bar', label: 'Bar' },
];
const FIRST_ROWS = [
  { value: 'data', label: 'Data' },
  { value: 'header', label: 'Header' },
] as const;
const DECIMAL_MARKS = [
  { value: '.', label: 'Point: 1,234.5' },
  { value: ',', label: 'Comma: 1.234,5' },
] as const;
const DECIMAL_FORMS = [
  { value: 'scaled', label: 'Scaled integers' },
  { value: 'floats', label: 'Floats' },
] as const;

/** The numbers that were found, and a control for each decision that went into finding them. */
export function NumbersReading({
  input,
  onChange,
}: {
  input: NumberInput;
  onChange: (changes: NumberChoices) => void;
}): ReactNode {
  const { array, choices, columnNames, question, problem, warnings } = input;
  const { form, separator, column, decimalMark, decimalsAs, hasNumericHeader } = choices;
  const name = column === undefined ? '' : columnNames[column];
  const origin = columnNames.length > 1 || (name && hasNumericHeader !== false) ? ` from “${name}”,` : '';
  return (
    <>
      <HowRead
        summary={
          array && (
            <>
              <strong>{array.description}</strong>
              {origin} as {array.storage}.
            </>
          )
        }
        warnings={warnings}
        problem={problem}
      >
        {form && (
          <SelectField label="Read as" choices={FORMS} value={form} onChange={(form) => onChange({ form })} />
        )}
        {separator && (
          <SelectField
            label="Separator"
            choices={SEPARATORS}
            value={separator}
            onChange={(separator) => onChange({ separator, column: undefined })}
          />
        )}
        {hasNumericHeader !== undefined && (
          <SelectField
            label="First row"
            choices={FIRST_ROWS}
            value={hasNumericHeader ? 'header' : 'data'}
            onChange={(role) => onChange({ hasNumericHeader: role === 'header' })}
          />
        )}
        {column !== undefined && columnNames.length > 1 && (
          <SelectField
            label="Column"
            choices={columnNames.map((label, value) => ({ value, label }))}
            value={column}
            onChange={(column) => onChange({ column })}
          />
        )}
        {decimalMark && (
          <SelectField
            label="Decimal mark"
            choices={DECIMAL_MARKS}
            value={decimalMark}
            onChange={(decimalMark) => onChange({ decimalMark })}
          />
        )}
        {decimalsAs && (
          <SelectField
            label="Store as"
            choices={DECIMAL_FORMS}
            value={decimalsAs}
            onChange={(decimalsAs) => onChange({ decimalsAs })}
          />
        )}
      </HowRead>
      {question && (
        <Notice tone="warning">
          <strong>{question.text}</strong>
          <div className="row wrap">
            {question.answers.map(({ label, choices: changes }) => (
              <Button key={label} onClick={() => onChange(changes)}>
                {label}
              </Button>
            ))}
          </div>
        </Notice>
      )}
    </>
  );
}
