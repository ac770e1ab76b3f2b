import { compress } from '../../codecs/index.ts';
import { generateSample } from '../../codecs/samples/generate.ts';
import type { Sample } from '../samples/list.ts';

export async function make({ kind, byteCount, format }: Sample): Promise<Blob> {
  const data = generateSample(kind, byteCount);
  return new Blob([(format ? await compress(format, data) : data) as Uint8Array<ArrayBuffer>]);
}
