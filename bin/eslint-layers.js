/** An ESLint rule for the one direction of imports: app → workers → codecs. */
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { root } from './commands.js';

const REACHABLE_LAYERS = {
  app: ['app', 'workers', 'codecs'],
  workers: ['workers', 'codecs'],
  codecs: ['codecs'],
};

const VIEW_PACKAGES = /^(react|react-dom|radix-ui|lucide-react|recharts|zustand)(\/|$)/;

/** What the main thread may load from `codecs/`: descriptions of formats, and small modules that run no codec. */
const MAIN_THREAD_MODULES = [
  /^codecs\/registry\.ts$/,
  /\/descriptor\.ts$/,
  /^codecs\/core\/(bytes|common-options|errors|format|limits|options|random|structure)\.ts$/,
];

const TEST_FILES = /\.test\.tsx?$|\/testing\//;

const fromRoot = (file) => path.relative(root, file).replaceAll(path.sep, '/');
const layerOf = (file) => file.split('/')[0];

function packageProblem(file, name) {
  const layer = layerOf(file);
  if (isBuiltin(name)) return `${layer}/ runs in browsers, which have no ${name}.`;
  if (layer !== 'app' && VIEW_PACKAGES.test(name)) return `Only app/ may import ${name}.`;
  if (layer === 'codecs' && name === 'comlink') return 'codecs/ knows nothing of workers.';
}

function fileProblem(file, target, isTypeOnly) {
  if (TEST_FILES.test(target)) return 'Only tests may import test code.';
  const isCodecOnMainThread =
    layerOf(file) === 'app' &&
    layerOf(target) === 'codecs' &&
    !isTypeOnly &&
    !MAIN_THREAD_MODULES.some((pattern) => pattern.test(target));
  if (isCodecOnMainThread)
    return `No codec runs on the main thread: use a worker, or "import type" from ${target}.`;
}

function problemOf(file, source, isTypeOnly) {
  const isTest = TEST_FILES.test(file);
  if (!source.startsWith('.')) return isTest ? undefined : packageProblem(file, source);
  const target = path.posix.join(path.posix.dirname(file), source);
  if (layerOf(target) in REACHABLE_LAYERS && !REACHABLE_LAYERS[layerOf(file)].includes(layerOf(target))) {
    return `Imports run app → workers → codecs, so ${layerOf(file)}/ may not import ${target}.`;
  }
  return isTest ? undefined : fileProblem(file, target, isTypeOnly);
}

/** @type {import('eslint').Rule.RuleModule} */
export const layers = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const file = fromRoot(context.filename);
    return {
      'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration'(node) {
        if (typeof node.source?.value !== 'string') return;
        const message = problemOf(file, node.source.value, (node.importKind ?? node.exportKind) === 'type');
        if (message) context.report({ node: node.source, message });
      },
    };
  },
};
