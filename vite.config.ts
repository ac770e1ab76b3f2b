import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

export default defineConfig({
  base: './',
  cacheDir: '.cache/vite',
  plugins: [react()],
  worker: {
    format: 'es',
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
  build: { target: 'es2023', assetsInlineLimit: 0 },
});
