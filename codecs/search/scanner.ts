import { kernels } from './kernels/compiled/scan.ts';
import { LEAD_BYTES, MAGIC_PAIRS, SLACK_BYTES, WINDOW } from './kernels/layout.ts';

/** Sifts some bytes for the places at which compressed data may start. Holds a kernel until `release`. */
export class Scanner {
  private readonly kernel = kernels.acquire();
  private end = WINDOW;

  /** It stops wherever the first two bytes of one of `magics` are. */
  constructor(magics: readonly (readonly number[])[]) {
    this.kernel.reserve(WINDOW);
    this.kernel.bytes.fill(0, MAGIC_PAIRS, WINDOW).fill(0xff, WINDOW - LEAD_BYTES, WINDOW);
    for (const [first, second] of magics) this.kernel.bytes[MAGIC_PAIRS + (first | (second << 8))] = 1;
  }

  release(): void {
    kernels.release(this.kernel);
  }

  load(bytes: Uint8Array): void {
    this.end = WINDOW + bytes.length;
    this.kernel.reserve(this.end + SLACK_BYTES);
    this.kernel.bytes.set(bytes, WINDOW);
    this.kernel.bytes.fill(0, this.end, this.end + SLACK_BYTES);
  }

  /** The first index from `from` that is worth a closer look, or `to`. */
  nextStop(from: number, to: number): number {
    return this.kernel.exports.nextStop(WINDOW + from, WINDOW + to, this.end) - WINDOW;
  }

  /** The `STARTS_` bits of the raw blocks that may start at an index. */
  rawStarts(index: number): number {
    return this.kernel.exports.rawStarts(WINDOW + index, this.end);
  }
}
