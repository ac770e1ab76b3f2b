import { joinedStreams } from '../../structure/joined-streams.ts';
import { containerDecoder, type ContainerReader } from './container.ts';
import { DEFLATE, DEFLATE64 } from './dialects.ts';
import { inflate } from './inflate.ts';
import { STREAM } from './parts.ts';

const readStream: ContainerReader = function* (source, settings, trace) {
  trace?.open(STREAM);
  yield* inflate(source, { dictionary: settings.dictionaries[0], trace });
  trace?.close();
};

export const decodeRaw = joinedStreams({ name: 'deflate stream', magics: [] }, (input, settings, trace) =>
  containerDecoder(readStream, settings.deflate64 ? DEFLATE64 : DEFLATE)(input, settings, trace),
);
