// An ESLint rule that holds core's layers. It resolves each relative import, static or dynamic, to its folder.
import { dirname, join, relative, sep } from 'node:path';
import { ROOT } from '../packaging/workspace.js';

/** The folders of core, lowest first. One imports only from those before it, and never from an entry. */
const LAYERS = [
  'errors',
  'values',
  'runtime',
  'storage',
  'kernel',
  'transactions',
  'engine',
  'languages',
  'graph',
];

const CORE = join(ROOT, 'packages/core/src');

function placeOf(path) {
  const [folder, inner] = relative(CORE, dirname(path)).split(sep);
  return {
    folder,
    level: folder === '' ? LAYERS.length : LAYERS.indexOf(folder),
    language: folder === 'languages' ? inner : undefined,
  };
}

function problemOf(from, to) {
  if (to.level > from.level) return 'upward';
  if (from.folder === 'languages' && to.language && to.language !== from.language) return 'sideways';
  return undefined;
}

export const layers = {
  meta: {
    type: 'problem',
    messages: {
      unknown: `A folder of core is one of its layers: ${LAYERS.join(', ')}.`,
      upward: `A layer imports only from those before it: ${LAYERS.join(', ')}.`,
      sideways: 'No language imports another. What they share belongs in engine/.',
    },
  },
  create(context) {
    const from = placeOf(context.filename);
    if (from.level < 0) return { Program: (node) => context.report({ node, messageId: 'unknown' }) };
    const check = ({ source }) => {
      if (!source?.value?.startsWith('.')) return;
      const messageId = problemOf(from, placeOf(join(dirname(context.filename), source.value)));
      if (messageId) context.report({ node: source, messageId });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      TSImportType: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
