/** Settings that live in the URL as `<prefix>.<key>`. Defaults are left out of it, and junk reads as the default. */
import { create } from 'zustand';
import { parseInteger } from '../ui/numbers.ts';
import { editUrl, onUrlChange, readUrl } from './url.ts';

export interface Setting<Value> {
  initial: Value;
  /** The inverse of `String`. */
  parse(text: string): Value | undefined;
}

export function oneOf<const Value extends string | number>(
  values: readonly Value[],
  initial: NoInfer<Value>,
): Setting<Value> {
  return { initial, parse: (text) => values.find((value) => String(value) === text) };
}

/** At least one, in the order of `values`. */
export function someOf<Value extends string | number>(
  values: readonly Value[],
  initial: readonly Value[],
): Setting<readonly Value[]> {
  return {
    initial,
    parse(text) {
      const chosen = values.filter((value) => text.split(',').includes(String(value)));
      return chosen.length > 0 ? chosen : undefined;
    },
  };
}

export function flag(initial: boolean): Setting<boolean> {
  return { initial, parse: (text) => (text === 'true' || text === 'false' ? text === 'true' : undefined) };
}

export interface IntegerSetting extends Setting<number> {
  min: number;
  max: number;
}

export function integer(min: number, max: number, initial: number): IntegerSetting {
  return { min, max, initial, parse: (text) => parseInteger(text, min, max) };
}

type Specs<Values> = { [Key in keyof Values]: Setting<Values[Key]> };

export interface UrlSettings<Values> {
  useValues(): Values;
  change(changes: Partial<Values>, mode?: 'replace' | 'push'): void;
  reset(): void;
}

export function urlSettings<Values extends object>(
  prefix: string,
  specs: Specs<Values>,
): UrlSettings<Values> {
  const keys = Object.keys(specs) as (keyof Values & string)[];
  const parse = (parameters: URLSearchParams): Values =>
    Object.fromEntries(
      keys.map((key) => [
        key,
        specs[key].parse(parameters.get(`${prefix}.${key}`) ?? '') ?? specs[key].initial,
      ]),
    ) as Values;
  const useValues = create<Values>(() => parse(readUrl()));
  onUrlChange((parameters) => useValues.setState(parse(parameters)));
  const change: UrlSettings<Values>['change'] = (changes, mode) => {
    useValues.setState(changes);
    editUrl((parameters) => {
      for (const key of keys) {
        const text = String(useValues.getState()[key]);
        if (text === String(specs[key].initial)) parameters.delete(`${prefix}.${key}`);
        else parameters.set(`${prefix}.${key}`, text);
      }
    }, mode);
  };
  return { useValues, change, reset: () => change(parse(new URLSearchParams())) };
}
