import { containerDecoder } from './container.ts';
import { inflate } from './inflate.ts';
import { STREAM } from './parts.ts';

export const decodeRaw = containerDecoder(function* (source, settings, trace) {
  trace?.open(STREAM);
  yield* inflate(source, { dictionary: settings.dictionaries[0], trace });
  trace?.close();
});
