/** Other people's decoders. Each takes a batch of cases, and returns for each its output and any error. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { brotliDecompressSync, gunzipSync, inflateRawSync, inflateSync } from 'node:zlib';
import { concatBytes, littleEndian } from '../../core/bytes.ts';
import { LEGACY_MAGIC } from '../../formats/lz4/constants.ts';
import { loadLibzstd } from '../../libraries/libzstd.ts';
import { MAX_OUTPUT_BYTES } from './outcome.ts';

const NOTHING = Buffer.alloc(0);
/** The unit of `ulimit -f`. */
const SHELL_BLOCK_BYTES = 512;

/**
 * Most tools stop at their first bad file, so each case has a process. One shell starts them all, which costs a
 * fraction of what Node takes. `warningStatus` is the exit status with which the tool accepts a file under protest.
 */
function tool(command, { warningStatus = 0, takesDictionary = false, wrap = (bytes) => bytes } = {}) {
  const [name] = command.split(' ');
  const decode = (cases) => {
    const folder = mkdtempSync(path.join(tmpdir(), 'bitlens-'));
    try {
      const lines = cases.map(({ bytes, options: { dictionary } }, index) => {
        writeFileSync(path.join(folder, `${index}`), wrap(bytes));
        if (dictionary) writeFileSync(path.join(folder, `${index}.dict`), dictionary);
        const more = dictionary && takesDictionary ? `-D ${index}.dict` : '';
        return `${command} ${more} <${index} 2>&1 >${index}.out; printf '\\0%s\\0' $?`;
      });
      // A write beyond the limit ends the tool with a signal.
      const limits = `ulimit -c 0; ulimit -t 20; ulimit -f ${MAX_OUTPUT_BYTES / SHELL_BLOCK_BYTES}`;
      const input = [limits, ...lines].join('\n');
      const env = { PATH: process.env.PATH };
      const report = execFileSync('sh', { cwd: folder, input, env, encoding: 'latin1', stdio: 'pipe' }).split(
        '\0',
      );
      return cases.map((_, index) => {
        const [reason, status] = [report[2 * index].trim(), Number(report[2 * index + 1])];
        const output = readFileSync(path.join(folder, `${index}.out`));
        if (status === 0 || status === warningStatus) return { output };
        const code = output.length === MAX_OUTPUT_BYTES ? 'limit' : 'refused';
        return { output, error: { code, reason: reason || `exit status ${status}` } };
      });
    } finally {
      rmSync(folder, { recursive: true });
    }
  };
  return { name, isTool: true, decode };
}

/** These give no output with an error, so they have room to finish most of what we stop at our limit. */
const LIBRARY_OUTPUT_BYTES = 16 * MAX_OUTPUT_BYTES;

function library(name, decodeOne, isLimit) {
  const attempt = async ({ bytes, options }) => {
    try {
      return { output: await decodeOne(bytes, options.dictionary) };
    } catch (error) {
      const reason = `${error.code} ${error.message}`;
      return { output: NOTHING, error: { code: isLimit(error) ? 'limit' : 'refused', reason } };
    }
  };
  return { name, decode: (cases) => Promise.all(cases.map(attempt)) };
}

const node = (decompress) =>
  library(
    'node',
    (bytes, dictionary) => decompress(bytes, { dictionary, maxOutputLength: LIBRARY_OUTPUT_BYTES }),
    ({ code }) => code === 'ERR_BUFFER_TOO_LARGE',
  );

const libzstd = library(
  'libzstd',
  async (bytes, dictionary) =>
    (await loadLibzstd()).decompress(bytes, LIBRARY_OUTPUT_BYTES, dictionary).slice(),
  // ZSTD_error_dstSize_tooSmall
  ({ message }) => message.endsWith(' 70'),
);

const zstd = tool('zstd -dcq --no-pass-through --long=31', { takesDictionary: true });
const asLegacyFrame = (block) =>
  concatBytes([littleEndian(LEGACY_MAGIC, 4), littleEndian(block.length, 4), block]);

/** By the name of a set of seeds. */
export const ORACLES = {
  zstd: [zstd, libzstd],
  'zstd-legacy': [zstd],
  lz4: [tool('lz4 -dc', { takesDictionary: true })],
  'lz4-block': [{ ...tool('lz4 -dc', { wrap: asLegacyFrame }), lacksDictionary: true }],
  gzip: [tool('gzip -dc', { warningStatus: 2 }), node(gunzipSync)],
  zlib: [node(inflateSync)],
  deflate: [node(inflateRawSync)],
  bzip2: [tool('bzip2 -dc')],
  xz: [tool('xz -dc -Fxz', { warningStatus: 2 })],
  lzma: [tool('xz -dc -Flzma')],
  lzip: [tool('lzip -dc')],
  brotli: [tool('brotli -dc'), node(brotliDecompressSync)],
  lzop: [tool('lzop -dc', { warningStatus: 2 })],
  'compress-z': [tool('compress -dc')],
};
