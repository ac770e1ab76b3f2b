/** The package as `npm pack` makes it, unpacked outside the checkout beside only its declared dependencies. */
import { expect, test } from '@playwright/test';
import { decompress } from 'fzstd';
import { execSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
let project;
let installed;

// Playwright sets FORCE_COLOR, about which Node warns where NO_COLOR is set too.
const env = { ...process.env, FORCE_COLOR: undefined };
const runNode = (...nodeArguments) => spawnSync(process.execPath, nodeArguments, { cwd: project, env });

/** What the compiler has to say. */
function compile(flags) {
  const allFlags = `--strict --skipDefaultLibCheck --target es2022 ${flags}`.split(' ');
  const { stdout, stderr } = runNode(path.resolve('node_modules/typescript/bin/tsc'), ...allFlags);
  return `${stdout}${stderr}`;
}

test.describe.configure({ mode: 'default' });

test.beforeAll(() => {
  project = mkdtempSync(path.join(tmpdir(), 'bitlens-package-'));
  installed = path.join(project, 'node_modules/bitlens');
  mkdirSync(installed, { recursive: true });
  execSync('npm run --silent build:lib', { stdio: ['ignore', 'inherit', 'ignore'] });
  // Without scripts, since rebuilding the app would pull it from under the other tests.
  execSync(`npm pack --ignore-scripts --silent --pack-destination "${project}"`);
  execSync(`tar -xzf ../../bitlens-${manifest.version}.tgz --strip-components=1`, { cwd: installed });
  for (const name of Object.keys(manifest.dependencies)) {
    const link = path.join(project, 'node_modules', name);
    mkdirSync(path.dirname(link), { recursive: true });
    symlinkSync(path.resolve('node_modules', name), link, 'junction');
  }
});

test.afterAll(() => rmSync(project, { recursive: true }));

test('the package holds no tests and no sources', () => {
  const files = readdirSync(installed, { recursive: true });
  expect(files).toContain('LICENSE');
  expect(files.filter((file) => /\.test\.|testing|\.kernel\.|(?<!\.d)\.tsx?$/.test(file))).toEqual([]);
});

test('Node imports the package and compresses with it', () => {
  const script = `import { compress } from 'bitlens';
    process.stdout.write(await compress('zstd', Buffer.from('packed '.repeat(100))));`;
  const { stdout, stderr } = runNode('--input-type=module', '--eval', script);
  expect(stderr.toString()).toBe('');
  expect(Buffer.from(decompress(stdout)).toString()).toBe('packed '.repeat(100));
});

test('every entry of the package loads and exports something', () => {
  for (const entry of Object.keys(manifest.exports)) {
    const script = `console.log(String(Object.keys(await import('${path.posix.join('bitlens', entry)}')).length))`;
    expect(Number(runNode('--input-type=module', '--eval', script).stdout), entry).toBeGreaterThan(0);
  }
});

test('every format in the package loads and restores its own output', () => {
  const script = `import { compress, decompress } from 'bitlens';
    import { registry } from './node_modules/bitlens/lib/registry.js';
    const data = Buffer.from('packed\\n'.repeat(100));
    for (const { id } of registry.formats) {
      const restored = await decompress(await compress(id, data), { format: id, size: data.length });
      console.log(id, data.equals(restored) ? 'restored' : 'differs');
    }`;
  const { stdout, stderr } = runNode('--input-type=module', '--eval', script);
  expect(stderr.toString()).toBe('');
  expect(stdout.toString()).toMatch(/^(\S+ restored\n)+$/);
});

for (const [module, resolution] of [
  ['nodenext', 'nodenext'],
  ['esnext', 'bundler'],
]) {
  test(`the package has types under ${resolution} resolution`, () => {
    writeFileSync(
      path.join(project, 'use.mts'),
      `import { compress, CodecError, type ErrorCode } from 'bitlens';
      export const bytes: Uint8Array = await compress('zstd', new Uint8Array(1), { level: 'fast' });
      export const codeOf = (error: CodecError): ErrorCode => error.code;
      // @ts-expect-error This would pass if the types had decayed to any.
      await compress('no such format', bytes);`,
    );
    expect(compile(`--noEmit --module ${module} --moduleResolution ${resolution} use.mts`)).toBe('');
  });
}

test('a typed program lists, registers, converts and codes with the package', () => {
  writeFileSync(
    path.join(project, 'whole.mts'),
    `import { compress, convert, decompress, detect, listFormats, readHeader, registerFormat } from 'bitlens';
    import { fseDecode, fseEncode, histogram, huffmanDecode, huffmanEncode } from 'bitlens/entropy';
    import { LzssCompressor } from 'bitlens/lzss';
    import { applyPatch, createPatch } from 'bitlens/patch';
    import { SegReader } from 'bitlens/seg';
    import { compressSequences, skippableFrame } from 'bitlens/zstd';
    const data = new TextEncoder().encode('packed\\n'.repeat(100));
    const mine = registerFormat({ id: 'x-mine', magic: [7, 7], decompress: (file) => file.subarray(2) });
    const converted = await convert('zstd', await compress('snappy', data));
    const coded = new Blob([converted, huffmanDecode(huffmanEncode(data), 700), fseDecode(fseEncode(data), 700)]);
    let skipped = 0;
    await decompress(skippableFrame(data), { onSkippableFrame: ({ payload }) => (skipped = new Blob([payload]).size) });
    const match = { literalLength: 0, matchLength: 700, offset: 700 };
    const patch = await compressSequences(data, [match], { dictionary: data });
    const delta = await new Response(createPatch(data, new Blob([data, 'end']))).blob();
    const patched = await new Response(applyPatch(data, delta)).text();
    if (patched !== 'packed\\n'.repeat(100) + 'end') throw new Error('The patch gave ' + patched);
    const lzss = new LzssCompressor();
    lzss.write(data);
    const words = new SegReader(await compress('seg', data, { minPatternScore: 8 }));
    console.log([
      detect(Uint8Array.of(7, 7)) === mine && listFormats().at(-1)?.id,
      coded.size - converted.length,
      histogram(data)[10],
      skipped,
      (await decompress(patch, { dictionary: data })).length,
      detect(await compress('zstd', data, { level: 0, jobSize: 2 ** 20 })),
      (await readHeader(await compress('lzop', data, { name: 'a.txt', effort: 80 }))).name,
      lzss.bytesWritten,
      words.comparePrefix(data.subarray(0, 2)),
      new TextDecoder().decode(words.patterns()[0]),
    ].join(' '));`,
  );
  expect(compile('--module nodenext whole.mts')).toBe('');
  const { stdout, stderr } = runNode('whole.mjs');
  expect(`${stderr}${stdout}`).toBe('x-mine 1400 100 700 700 zstd a.txt 700 0 packed\n');
});

test('a program written against release 1395114 compiles and runs', () => {
  copyFileSync('e2e/release/1395114/program.mts', path.join(project, 'program.mts'));
  expect(compile('--module nodenext program.mts')).toBe('');
  const { stdout, stderr } = runNode('program.mjs');
  expect(`${stderr}${stdout}`).toBe('The program ran.\n');
});

test("the package's command serves the app", async ({ page }) => {
  const launcher = spawn(process.execPath, [path.join(installed, manifest.bin.bitlens), '--port', '0']);
  try {
    const [line] = await once(launcher.stdout, 'data');
    await page.goto(/http:\/\/127\.0\.0\.1:\d+\//.exec(line)[0]);
    await expect(page.getByRole('tab', { name: 'Compress' })).toBeVisible();
  } finally {
    launcher.kill();
  }
});
