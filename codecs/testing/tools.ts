/** The reference command-line tools. A missing one skips its tests, unless `REQUIRE_TOOLS` makes that a failure. */
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

/** For `describe.skipIf(lacksTool('zstd'))`. */
export function lacksTool(name) {
  const isMissing = spawnSync(name, ['-V'], { input: '' }).error?.code === 'ENOENT';
  if (isMissing && process.env.REQUIRE_TOOLS) throw new Error(`The reference tool ${name} is not installed`);
  return isMissing;
}

/** Runs a tool in a scratch folder that holds `files`, with `input` on standard input, and returns its output. */
export function runTool(name, toolArguments, input = new Uint8Array(0), files = {}) {
  const folder = mkdtempSync(path.join(tmpdir(), 'bitlens-'));
  try {
    for (const [file, bytes] of Object.entries(files)) writeFileSync(path.join(folder, file), bytes);
    const output = execFileSync(name, toolArguments, {
      cwd: folder,
      input,
      maxBuffer: 2 ** 30,
      stdio: 'pipe',
    });
    return new Uint8Array(output);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
