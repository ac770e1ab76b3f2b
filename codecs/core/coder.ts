/**
 * The contract of every encoder and decoder.
 *
 * A coder is a generator that reads from an `Input` and yields what it makes. It reads like a blocking parser, yet
 * suspends when input runs out and after each piece of output, so one implementation serves arrays, streams with
 * backpressure and the inspector. Its `finally` blocks run when a job is abandoned.
 */
import type { Trace } from '../structure/trace.ts';
import type { Coding } from './coding.ts';
import type { Input } from './input.ts';
import type { Settings } from './options.ts';

/** A decoder is given a `trace` when it is inspected, and then `input` is complete from the start. */
export type Coder = (input: Input, settings: Settings, trace?: Trace) => Coding;
