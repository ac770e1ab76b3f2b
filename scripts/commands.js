/** Finding and running other programs, for the set-up scripts. Needs no installed package. */
import { spawnSync } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** @param {string} file */
export function isExecutable(file) {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/**
 * @param {string} name
 * @returns {string | undefined} The program's full path.
 */
export function findOnPath(name) {
  const file = process.platform === 'win32' ? `${name}.exe` : name;
  const folders = (process.env.PATH ?? '').split(path.delimiter).filter(Boolean);
  return folders.map((folder) => path.resolve(folder, file)).find(isExecutable);
}

/**
 * Runs a fixed command line in the project's root, showing it and its output.
 *
 * @param {string} commandLine Goes to a shell, so it must hold no outside text.
 * @returns {boolean} Whether it succeeded.
 */
export function runVisibly(commandLine) {
  console.error(`$ ${commandLine}`);
  return spawnSync(commandLine, { cwd: root, shell: true, stdio: ['inherit', 2, 2] }).status === 0;
}
