/**
 * Copies the WebAssembly of the xz, Brotli and libzstd packages into git-ignored modules, as base64, just as our own kernels are
 * embedded. The packages' own loaders fetch a file or need a native addon; these serve Node, workers and bundlers alike.
 */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { root } from './commands.js';
import { deriveBrotliDictionary } from './derive-brotli-dictionary.js';
import { checkInterface, findMemoryCeiling } from './liblzma-binary.js';

/** Of its loader followed by its binary. */
const BROTLI_WASM_SHA256 = 'aa096384993ad249419ce9f601114ed5a23f08197abcc4011faadbd4d46518b1';
const LIBLZMA_FUNCTIONS = ['malloc', 'lzma_easy_encoder', 'lzma_stream_decoder', 'lzma_code', 'lzma_end'];

const readFromPackage = (name, file) => readFileSync(path.join(root, 'node_modules', name, file));

const manifestOf = (name) => JSON.parse(readFromPackage(name, 'package.json'));

function writeModule(target, packageName, lines) {
  const { version, license } = manifestOf(packageName);
  const banner = `/*! From ${packageName} ${version} (${license}), by scripts/embed-packages.js. See licenses/codecs.md. */`;
  writeLines(target, [banner, ...lines]);
}

function writeLines(target, lines) {
  const text = `${lines.join('\n')}\n`;
  const file = path.join(root, 'codecs', target);
  if (existsSync(file) && readFileSync(file, 'utf8') === text) return;
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, text);
}

function wasmLine(packageName, file) {
  return `export const wasmBase64: string = '${readFromPackage(packageName, file).toString('base64')}';`;
}

function find(pattern, loader) {
  const match = pattern.exec(loader);
  if (!match) throw new Error(`A package's loader has changed: nothing in it matches ${pattern}`);
  return match;
}

/** The binary's exports have one-letter names, and only the package's loader says which is which. */
function embedLiblzma() {
  const loader = readFromPackage('node-liblzma', 'lib/wasm/liblzma.js').toString();
  const [, memory, initialise] = find(/\.exports;\w+=\w+\.(\w+);\w+\(\);\w+\.unshift\(\w+\.(\w+)\)/, loader);
  const names = { memory, initialise };
  for (const name of LIBLZMA_FUNCTIONS)
    names[name] = find(new RegExp(`\\._${name}=\\w+\\.(\\w+)\\)`), loader)[1];
  const wasm = readFromPackage('node-liblzma', 'lib/wasm/liblzma.wasm');
  checkInterface(wasm, names);
  writeModule('libraries/compiled/liblzma.ts', 'node-liblzma', [
    `export const memoryCeilingOffset = ${findMemoryCeiling(wasm)};`,
    `export const exportNames = ${JSON.stringify(names)};`,
    wasmLine('node-liblzma', 'lib/wasm/liblzma.wasm'),
  ]);
}

/** Each edit must find its place, so that a package that has changed fails the build. */
function edit(source, edits) {
  return edits.reduce((text, [pattern, replacement]) => {
    find(pattern, text);
    return text.replace(pattern, replacement);
  }, source);
}

/** Its loader keeps one instance in module variables. Wrapped in a function, it gives every caller their own. */
function embedBrotli() {
  const [loader, binary] = ['brotli_wasm.js', 'brotli_wasm_bg.wasm'].map((file) =>
    readFromPackage('brotli-wasm', `pkg.web/${file}`),
  );
  if (createHash('sha256').update(loader).update(binary).digest('hex') !== BROTLI_WASM_SHA256)
    throw new Error(
      'brotli-wasm has changed: check embedBrotli and brotli/library.ts, then update BROTLI_WASM_SHA256',
    );
  const body = edit(loader.toString(), [
    [/async function load\([^]*?(?=const imports = \{\};)/, ''],
    [/if \(typeof input === 'string'[^]*/, 'wasm = new WebAssembly.Instance(module, imports).exports;'],
    [/^export /gm, ''],
  ]);
  writeModule('formats/brotli/compiled/brotli-wasm.ts', 'brotli-wasm', [
    '// @ts-nocheck',
    '// Changed from the original: the binary is embedded, and each call of `instantiate` makes a new instance.',
    'export function instantiate(module: WebAssembly.Module): { CompressStream: any; memory: WebAssembly.Memory } {',
    body,
    'return { CompressStream, memory: wasm.memory };\n}',
    wasmLine('brotli-wasm', 'pkg.web/brotli_wasm_bg.wasm'),
  ]);
}

function writeBrotliDictionary() {
  const { words, indexBits, transforms } = deriveBrotliDictionary();
  writeLines('formats/brotli/compiled/dictionary.ts', [
    '/*! The static dictionary and transforms of RFC 7932, by scripts/derive-brotli-dictionary.js. */',
    `export const INDEX_BITS = ${JSON.stringify(indexBits)};`,
    `export const TRANSFORMS = ${JSON.stringify(transforms)};`,
    `export const WORDS_BASE64: string = '${btoa(words)}';`,
  ]);
}

/** The package exports only functions that make a new context on every call, so this takes its Emscripten module. */
function embedLibzstd() {
  writeModule('libraries/compiled/libzstd.ts', '@bokuweb/zstd-wasm', [
    '// @ts-nocheck',
    readFromPackage('@bokuweb/zstd-wasm', 'dist/web/zstd.js')
      .toString()
      .replace(/\/\/# sourceMappingURL=.*/, ''),
    wasmLine('@bokuweb/zstd-wasm', 'dist/web/zstd.wasm'),
  ]);
}

/** For Compare's exports. Not every one of these packages exports its package.json. */
function writeVersions() {
  const names = ['@bokuweb/zstd-wasm', 'brotli-wasm', 'node-liblzma'];
  const versions = Object.fromEntries(names.map((name) => [name, manifestOf(name).version]));
  writeLines('libraries/compiled/versions.ts', [
    `export const PACKAGE_VERSIONS = ${JSON.stringify(versions)};`,
  ]);
}

export function embedPackages() {
  embedLibzstd();
  writeVersions();
  embedLiblzma();
  embedBrotli();
  writeBrotliDictionary();
}
