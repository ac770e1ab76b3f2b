import { parallelEncoder } from './encoder/parallel.ts';
import { streamEncoder } from './encoder/stream.ts';
import type { Wrapper } from './encoder/wrapper.ts';

const NOTHING = new Uint8Array(0);
const RAW: Wrapper = { header: () => NOTHING, trailer: () => NOTHING };

export const encodeRaw = streamEncoder(RAW);
export const parallelRaw = parallelEncoder(RAW);
