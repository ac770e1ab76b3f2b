import type { Coding } from '../../core/coding.ts';
import type { Input } from '../../core/input.ts';
import type { Settings } from '../../core/options.ts';
import { CodeWriter, MOST_BYTES_PER_WRITE } from './code-writer.ts';
import { compressDialect, rawDialect, Z_BLOCK_MODE, Z_MAGIC, type Dialect } from './dialect.ts';

export function encodeRaw(input: Input, settings: Settings): Coding {
  return writeCodes(input, rawDialect(settings));
}

export function* encodeZ(input: Input, settings: Settings): Coding {
  const maxBits = Number(settings.maxBits);
  yield Uint8Array.of(...Z_MAGIC, Z_BLOCK_MODE | maxBits);
  yield* writeCodes(input, compressDialect(maxBits, true));
}

function* writeCodes(input: Input, dialect: Dialect): Coding {
  const writer = new CodeWriter(dialect);
  while (input.available > 0 || !input.ended) {
    yield* input.fillOrFlush(1);
    yield writer.write(input.takeSome(MOST_BYTES_PER_WRITE));
    if (input.flushRequested && input.available === 0) {
      input.flushRequested = false;
      yield writer.flush();
    }
  }
  yield writer.finish();
}
