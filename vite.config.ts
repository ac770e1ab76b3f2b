import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

export default defineConfig({
  base: './',
  cacheDir: '.cache/vite',
  plugins: [react()],
  worker: { format: 'es' },
  // Nothing becomes a data: URL, so a Content-Security-Policy can allow this origin alone.
  build: { target: 'es2023', assetsInlineLimit: 0 },
});
