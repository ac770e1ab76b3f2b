/** Compiles the public API, and only what it imports, to `lib/`. */
import { rmSync } from 'node:fs';
import path from 'node:path';
import { root, runVisibly } from './commands.js';

rmSync(path.join(root, 'lib'), { recursive: true, force: true });
process.exitCode = runVisibly('npx tsc --project tsconfig.lib.json') ? 0 : 1;
