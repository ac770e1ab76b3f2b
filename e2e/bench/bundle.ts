/** Bundles the chosen suites, with the page and the worker that run them. */
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Plugin } from 'vite';
import { root } from '../../scripts/commands.js';

export const bundleFolder: string = path.join(root, '.cache/bench');

/** Packages made for webpack expect `require('./x.wasm')` to give that file's URL. */
function requiredWasmAsUrl(): Plugin {
  return {
    name: 'required-wasm-as-url',
    transform(code, id) {
      if (!id.includes('node_modules') || !code.includes('.wasm')) return;
      return code.replace(/require\(["'](\.[^"']+\.wasm)["']\)/g, (_, target: string) => {
        const fileName = `assets/${path.basename(target)}`;
        this.emitFile({
          type: 'asset',
          fileName,
          source: readFileSync(path.resolve(path.dirname(id), target)),
        });
        return JSON.stringify(`/${fileName}`);
      });
    },
  };
}

export async function bundle(suiteNames: string[]): Promise<void> {
  const { build } = await import('vite');
  const source = (name: string) => path.join(import.meta.dirname, `${name}.ts`);
  await build({
    root,
    configFile: false,
    publicDir: false,
    logLevel: 'error',
    plugins: [requiredWasmAsUrl()],
    build: {
      outDir: bundleFolder,
      target: 'esnext',
      minify: false, // Profiles need the names.
      modulePreload: false,
      reportCompressedSize: false,
      rolldownOptions: {
        input: {
          page: source('browser/page'),
          worker: source('browser/worker'),
          ...Object.fromEntries(suiteNames.map((name) => [`suites/${name}`, source(`suites/${name}`)])),
        },
        preserveEntrySignatures: 'exports-only',
        output: { entryFileNames: '[name].js' },
      },
    },
  });
  writeFileSync(path.join(bundleFolder, 'index.html'), '<!doctype html><title>Bitlens benchmark</title>');
}
