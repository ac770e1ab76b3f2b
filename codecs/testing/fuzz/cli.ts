/** npm run fuzz -- [--cases N] [--seed N] [--against tools|libraries|all] [--stacks] [format…] */
import { parseArgs } from 'node:util';
import { registry } from '../../registry.ts';
import { fuzzersOf } from './fuzz.ts';
import { ORACLES } from './oracles.ts';

const MOST_SHOWN_FAILURES = 20;
const ORACLE_CHOICES = { tools: ({ isTool }) => isTool, libraries: ({ isTool }) => !isTool, all: () => true };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    cases: { type: 'string', default: '50000' },
    seed: { type: 'string', default: '1' },
    against: { type: 'string' },
    stacks: { type: 'boolean' },
  },
});
const [caseCount, seed] = [values.cases, values.seed].map(Number);
if (!(caseCount > 0) || !Number.isInteger(seed)) throw new Error('--cases and --seed take whole numbers');
if (values.against && !Object.hasOwn(ORACLE_CHOICES, values.against))
  throw new Error('--against takes tools, libraries or all');
const formats = positionals.length > 0 ? positionals.map((id) => registry.get(id)) : registry.formats;
// Most cases end in an error, whose stack costs more than the decoding.
if (!values.stacks) Error.stackTraceLimit = 0;

/** The shortest case of each sort, where numbers do not make a sort. */
function showFailures(failures) {
  failures.sort((first, second) => second.hex.length - first.hex.length);
  const sorts = new Map(failures.map((each) => [each.error.replace(/\b(0x)?[\dA-F]+\b/g, ''), each]));
  for (const failure of [...sorts.values()].slice(0, MOST_SHOWN_FAILURES)) console.log(failure);
}

let [totalCount, failureCount] = [0, 0];
for (const format of formats) {
  if (values.against && !ORACLES[format.id]) continue;
  for (const { name, run } of await fuzzersOf(format, seed)) {
    const oracles = values.against
      ? (ORACLES[name] ?? []).filter(ORACLE_CHOICES[values.against])
      : [undefined];
    for (const oracle of oracles) {
      const startMs = performance.now();
      const { counts, failures } = await run(caseCount, oracle);
      const seconds = ((performance.now() - startMs) / 1000).toFixed(1);
      const title = oracle ? `${name}/${oracle.name}` : name;
      console.log(
        `${title}: ${caseCount} cases in ${seconds} s, ${failures.length} failed`,
        JSON.stringify(counts),
      );
      showFailures(failures);
      totalCount += caseCount;
      failureCount += failures.length;
    }
  }
}
console.log(`${totalCount} cases with seed ${seed}, ${failureCount} failed`);
process.exitCode = failureCount > 0 ? 1 : 0;
