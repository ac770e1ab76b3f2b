/**
 * The licence notices of the packages that the workers and the library carry. Vite's own `build.license` sees only what
 * the page imports. Run as a script, this writes them to `lib/`.
 */
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { root } from './commands.js';

const NOTICES_FILE = 'licenses/codecs.md';

/** The packages that scripts/embed-packages.js copies, with what their own licence files leave out. */
const EMBEDDED = {
  'brotli-wasm': {
    note: 'Its binary is built from the Rust crates brotli and brotli-decompressor, whose licence follows its own.',
    alsoFile: 'rust-brotli.txt',
  },
  'node-liblzma': {
    note:
      'Its build of liblzma (XZ Utils, 0BSD) is stored unmodified, as base64, in a file of its own named liblzma, which ' +
      'you may replace. The source is at https://github.com/oorabona/node-liblzma. The GPL, which the LGPL builds on, follows it.',
    alsoFile: 'GPL-3.0.txt',
  },
};

/** The same for packages that only the app's workers carry. */
const EMBEDDED_IN_APP = {
  '@bokuweb/zstd-wasm': {
    note: 'Its binary is built from libzstd, whose licence follows.',
    alsoFile: 'libzstd.txt',
  },
};

const foldersOf = (packages) => Object.keys(packages).map((name) => path.join(root, 'node_modules', name));
const readText = (...parts) => readFileSync(path.join(...parts), 'utf8').trim();

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readText(folder, 'package.json'));
  const { note, alsoFile } = EMBEDDED[name] ?? EMBEDDED_IN_APP[name] ?? {};
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|copying|notice)(\.|-|$)/i.test(file))
    .map((file) => readText(folder, file));
  if (alsoFile) texts.push(readText(root, 'codecs/libraries/licenses', alsoFile));
  const paragraphs = [
    `## ${name} ${version} (${license})`,
    note,
    ...texts.map((text) => `~~~\n${text}\n~~~`),
  ];
  return paragraphs.filter(Boolean).join('\n\n');
}

function notices(bundledFolders = []) {
  const sections = new Set([...foldersOf(EMBEDDED), ...bundledFolders].map(noticeOf));
  return `${['# Packages in the codecs and workers', ...[...sections].sort()].join('\n\n')}\n`;
}

/** Two Vite plugins: `collect` goes in each worker's build, and `emit` in the page's. */
export function workerLicenses() {
  const folders = new Set(foldersOf(EMBEDDED_IN_APP));
  return {
    collect: () => ({
      name: 'collect-worker-packages',
      generateBundle(_options, bundle) {
        for (const id of Object.values(bundle).flatMap((chunk) => chunk.moduleIds ?? [])) {
          const folder = /^[^\0]*node_modules[/\\](@[^/\\]+[/\\])?[^/\\]+/.exec(id)?.[0];
          if (folder) folders.add(folder);
        }
      },
    }),
    emit: () => ({
      name: 'emit-worker-licenses',
      generateBundle() {
        this.emitFile({ type: 'asset', fileName: NOTICES_FILE, source: notices(folders) });
      },
    }),
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const file = path.join(root, 'lib', NOTICES_FILE);
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, notices());
}
