/** npm run fuzz -- [--cases N] [--seed N] [format…] */
import { parseArgs } from 'node:util';
import { registry } from '../../registry.ts';
import { fuzzFormat } from './fuzz.ts';

const MOST_SHOWN_FAILURES = 3;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { cases: { type: 'string', default: '50000' }, seed: { type: 'string', default: '1' } },
});
const [caseCount, seed] = [values.cases, values.seed].map(Number);
if (!(caseCount > 0) || !Number.isInteger(seed)) throw new Error('--cases and --seed take whole numbers');
const formats = positionals.length > 0 ? positionals.map((id) => registry.get(id)) : registry.formats;

let failureCount = 0;
for (const format of formats) {
  const startMs = performance.now();
  const { refusedCount, failures } = await fuzzFormat(format, caseCount, seed);
  const seconds = ((performance.now() - startMs) / 1000).toFixed(1);
  console.log(
    `${format.id}: ${caseCount} cases in ${seconds} s, ${refusedCount} refused, ${failures.length} failed`,
  );
  failures.sort((first, second) => first.hex.length - second.hex.length);
  for (const failure of failures.slice(0, MOST_SHOWN_FAILURES)) console.log(failure);
  failureCount += failures.length;
}
console.log(`${formats.length * caseCount} cases with seed ${seed}, ${failureCount} failed`);
process.exitCode = failureCount > 0 ? 1 : 0;
