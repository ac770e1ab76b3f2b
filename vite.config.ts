import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';
import { workerLicenses } from './bin/licenses.js';

const licenses = workerLicenses();

export default defineConfig({
  base: './',
  cacheDir: '.cache/vite',
  plugins: [react(), licenses.emit()],
  worker: {
    format: 'es',
    plugins: () => [licenses.collect()],
    // Safari runs a worker's entry a second time if a chunk imports it, so shared code gets a chunk of its own.
    rolldownOptions: {
      output: {
        codeSplitting: {
          groups: [{ name: 'shared', tags: ['$initial'], test: /^(?!.*workers[/\\]worker\.ts$)/ }],
        },
      },
    },
  },
  // Nothing becomes a data: URL, so a Content-Security-Policy can allow this origin alone.
  build: { target: 'es2023', assetsInlineLimit: 0, license: { fileName: 'licenses/app.md' } },
});
