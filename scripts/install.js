/** Installs the packages in package-lock.json, unless they are all there already. Needs no installed package. */
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { root, runVisibly } from './commands.js';

const readJson = (...parts) => JSON.parse(readFileSync(path.join(root, ...parts), 'utf8'));

function installedVersion(folder) {
  try {
    return readJson(folder, 'package.json').version;
  } catch {
    return undefined;
  }
}

/** Optional packages are left out, since most are for other platforms. */
function missingPackages() {
  return Object.entries(readJson('package-lock.json').packages).filter(
    ([folder, { version, optional }]) => folder && !optional && installedVersion(folder) !== version,
  );
}

const missingCount = missingPackages().length;
if (missingCount > 0) {
  console.error(`Packages that are missing or out of date: ${missingCount}. Installing them.`);
  // No dependency needs an install script, and ours would come back here. The last two flags undo what a
  // surrounding `npm install --global` or `npm pack --dry-run` passes down.
  const flags =
    '--no-save --ignore-scripts --include=dev --no-audit --no-fund --global=false --dry-run=false';
  if (!runVisibly(`npm install ${flags}`)) process.exit(1);
}
