/**
 * The contract of every encoder and decoder.
 *
 * A coder is a generator that reads from an `Input` and yields what it makes. It reads like a blocking parser, yet
 * suspends when input runs out and after each piece of output, so one implementation serves arrays, streams with
 * backpressure and the inspector. Its `finally` blocks run when a job is abandoned.
 */
import type { Input } from './input.ts';
import type { Settings } from './options.ts';
import type { Trace } from './trace.ts';

/** Yielded by `Input` when it must wait. Coders pass it up with `yield*` and never yield it themselves. */
export const NEED_INPUT = { kind: 'need-input' } as const;

export type Step =
  /** Output. It is borrowed: the coder may overwrite it once resumed. */
  | Uint8Array
  | typeof NEED_INPUT
  /** A header's claim about how much output follows. Only a hint: it may be a lie. */
  | { kind: 'expect-output'; byteCount: number }
  /** Something the user should know that is no fault, such as ignored bytes after the last member. */
  | { kind: 'notice'; message: string };

export type Coding<Result = void> = Generator<Step, Result, void>;

/** A decoder is given a `trace` when it is inspected, and then `input` is complete from the start. */
export type Coder = (input: Input, settings: Settings, trace?: Trace) => Coding;

export type Direction = 'encode' | 'decode';
