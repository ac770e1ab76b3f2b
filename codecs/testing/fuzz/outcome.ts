/** What a decoder makes of one case: its output, its notices, and its error if it has one. */
import { CodecError } from '../../core/errors.ts';
import { Input } from '../../core/input.ts';
import { Inspector } from '../../structure/inspector.ts';
import { findInspectionFault } from '../inspection-faults.ts';

export const MAX_OUTPUT_BYTES = 128 * 1024;
const gathered = Buffer.alloc(MAX_OUTPUT_BYTES);

/** Without `chunkBytes`, the input comes whole. A run that hits the limit keeps its output up to there. */
export function decodeCase(decoder, bytes, settings, chunkBytes?) {
  const input = chunkBytes ? new Input() : Input.of(bytes);
  const notices = [];
  let [offset, length] = [0, 0];
  let error;
  try {
    for (const step of decoder(input, settings)) {
      if (step instanceof Uint8Array) {
        const room = MAX_OUTPUT_BYTES - length;
        gathered.set(step.length > room ? step.subarray(0, room) : step, length);
        length += Math.min(step.length, room);
        if (step.length > room) throw new CodecError('limit', 'Too much output');
      } else if (step.kind === 'notice') {
        notices.push(step.notice);
      } else if (step.kind === 'need-input') {
        if (input.ended) throw new Error('The decoder waits for input after its end');
        if (offset >= bytes.length) input.ended = true;
        input.push(bytes.subarray(offset, (offset += chunkBytes)));
      }
    }
  } catch (thrown) {
    if (!(thrown instanceof CodecError)) throw thrown;
    error = thrown;
  }
  // A small Buffer comes from a pool, which is much cheaper than an array of its own.
  const output = Buffer.allocUnsafe(length);
  gathered.copy(output, 0, 0, length);
  return { output, error, notices };
}

export function inspectCase(format, decoder, bytes, settings) {
  const inspector = new Inspector(format, bytes);
  const chunks = [];
  for (const chunk of inspector.index(decoder, settings)) chunks.push(Buffer.from(chunk));
  const output = Buffer.concat(chunks);
  const fault = findInspectionFault(inspector, output);
  if (fault) throw new Error(`In Inspect, ${fault}`);
  const { error, notices } = inspector;
  if (
    notices.some(
      ({ kind, fieldBit }) => kind === 'lenient' && !(fieldBit >= 0 && fieldBit < bytes.length * 8),
    )
  )
    throw new Error('In Inspect, a notice marks no bit of the file');
  return { output, error, notices };
}

export const hitLimit = ({ error }) => error?.code === 'limit';

/** A run that stopped early may have handed over less than the other, but never different bytes, nor more than all. */
export function outputsAgree(first, second) {
  const [shorter, longer] = first.output.length <= second.output.length ? [first, second] : [second, first];
  if (!shorter.error && shorter.output.length < longer.output.length) return false;
  return Buffer.compare(shorter.output, longer.output.subarray(0, shorter.output.length)) === 0;
}

export const leniencies = ({ notices }) => notices.filter(({ kind }) => kind === 'lenient');

/** Two runs of our own decoder on one input. */
export function compareOutcomes(first, second, how) {
  if (!outputsAgree(first, second)) throw new Error(`The output differs ${how}`);
  if (hitLimit(first) || hitLimit(second)) return;
  if (Boolean(first.error) !== Boolean(second.error))
    throw new Error(`Whole, it gives ${first.error ?? 'output'}; ${how}, ${second.error ?? 'output'}`);
  const marks = (outcome) =>
    leniencies(outcome)
      .map(({ fieldBit }) => fieldBit)
      .join();
  if (!first.error && marks(first) !== marks(second)) throw new Error(`Other fields are marked ${how}`);
}
