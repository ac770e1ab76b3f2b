/** What a coder yields as it runs. `coder.ts` has the contract. */
import type { NoticeStep } from './notices.ts';

/** Yielded by `Input` when it must wait. Coders pass it up with `yield*` and never yield it themselves. */
export const NEED_INPUT = { kind: 'need-input' } as const;

/** The coder needs more of its own code, or a custom format's result. A driver that can wait does so for `load`. */
export interface LoadStep {
  kind: 'load';
  load(): Promise<void>;
}

export type Step =
  /** Output. It is borrowed: the coder may overwrite it once resumed. */
  | Uint8Array
  | typeof NEED_INPUT
  /** A header's claim about how much output follows. Only a hint: it may be a lie. */
  | { kind: 'expect-output'; byteCount: number }
  /** The compressed data ends at this byte, and the decoder is about to pass over whatever follows it. */
  | { kind: 'data-end'; offset: number }
  | LoadStep
  | NoticeStep;

export type Coding<Result = void> = Generator<Step, Result, void>;

export type Direction = 'encode' | 'decode';

/** Passes on every step of `coding`, and shows `watch` each piece of output first. */
export function* watchOutput<Result>(
  coding: Coding<Result>,
  watch: (bytes: Uint8Array) => void,
): Coding<Result> {
  try {
    for (;;) {
      const next = coding.next();
      if (next.done) return next.value;
      if (next.value instanceof Uint8Array) watch(next.value);
      yield next.value;
    }
  } finally {
    // Lets an abandoned coding run its own `finally` blocks.
    coding.return(undefined as Result);
  }
}
