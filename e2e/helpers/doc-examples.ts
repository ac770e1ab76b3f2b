/** The js and ts examples of the README and docs/, as TypeScript modules for the compiler to check. */
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

const EXAMPLE = /^ *```(?:js|ts|javascript|typescript)\n([^]*?)^ *```$/gm;

/** What examples use without introducing it: the package's exports, and their own inputs. */
const CONTEXT = `
import * as main from 'bitlens';
import * as zstd from 'bitlens/zstd';
declare global {
  ${[
    'compress',
    'decompress',
    'detect',
    'convert',
    'readHeader',
    'listFormats',
    'registerFormat',
    'trainDictionary',
  ]
    .map((name) => `const ${name}: typeof main.${name};`)
    .join('\n')}
  const compressSequences: typeof zstd.compressSequences;
  const data: Uint8Array, file: Uint8Array, damaged: Uint8Array, record: Uint8Array, dictionary: Uint8Array;
  const oldFile: Uint8Array, newFile: Uint8Array, framedSnappy: Uint8Array, rawSnappy: Uint8Array;
  const key: Uint8Array, value: Uint8Array, prefix: Uint8Array, batch: Uint8Array;
  const samples: Uint8Array[], batches: Uint8Array[];
  const destination: WritableStream<Uint8Array>;
  const compressor: import('bitlens/lzss').LzssCompressor;
  const reader: import('bitlens/seg').SegReader;

  // For the page on adding a format.
  type Input = import('./node_modules/bitlens/lib/core/input.js').Input;
  type Settings = import('./node_modules/bitlens/lib/core/options.js').Settings;
  type Coding = import('./node_modules/bitlens/lib/core/coding.js').Coding;
  type Trace = import('./node_modules/bitlens/lib/structure/trace.js').Trace;
  type FieldType = Parameters<import('./node_modules/bitlens/lib/structure/trace.js').BlockTrace['field']>[0];
  const RUN: Parameters<Trace['openBlock']>[0]['type'], COUNT: FieldType, BYTE: FieldType;
}`;

/** By file name, which gives the page and line. Those that import Node's modules are apart: its stream types and the DOM's clash. */
export function docExamples(platform: 'node' | 'web'): Record<string, string> {
  const pages = readdirSync('docs', { recursive: true }).map((page) => path.join('docs', String(page)));
  const files = platform === 'web' ? { 'context.d.mts': CONTEXT } : {};
  for (const page of ['README.md', ...pages.filter((each) => each.endsWith('.md'))]) {
    const text = readFileSync(page, 'utf8');
    for (const { 1: code, index } of text.matchAll(EXAMPLE)) {
      if (code.includes("from 'node:") !== (platform === 'node')) continue;
      files[`${page.replaceAll(path.sep, '-')}-${text.slice(0, index).split('\n').length}.mts`] = code;
    }
  }
  return files;
}
