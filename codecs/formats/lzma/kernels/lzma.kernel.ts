import { DECODE, decodePackets, RECODE, RECORD, SURVEY } from './packets.ts';
import { forgetDecisions, normalise } from './range-decoder.ts';
import { recodeLiteral } from './recoder.ts';

export { finishRecoding, startRecoding, takeRecoded } from './recoder.ts';

export function decode(inputLimit: u32, outputLimit: u32): i32 {
  return decodePackets(inputLimit, outputLimit, DECODE);
}

export function survey(inputLimit: u32, outputLimit: u32): i32 {
  return decodePackets(inputLimit, outputLimit, SURVEY);
}

export function recode(inputLimit: u32, outputLimit: u32): i32 {
  return decodePackets(inputLimit, outputLimit, RECODE);
}

export function record(packetCount: u32): void {
  forgetDecisions();
  decodePackets(0xffffffff, packetCount, RECORD);
}

/** For the bytes of a stored chunk, once they are in the window. */
export function recodeLiterals(start: u32, end: u32): void {
  for (let output = start; output < end; output++) recodeLiteral(output);
}

/** A decision takes in its byte only when the next needs it, so a run may end with one still to take. */
export function takeLastByte(): void {
  normalise();
}
