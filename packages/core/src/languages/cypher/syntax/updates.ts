import { parseLabels } from './labels.js';
import { parseExpression, parsePostfixed } from './operators.js';
import { parsePath } from './paths.js';
import type { Tokens } from './tokens.js';
import type { ClauseShape, Term, UpdateSyntax } from './tree.js';

export function parseMerge(tokens: Tokens): ClauseShape {
  const path = parsePath(tokens);
  const onCreate: UpdateSyntax[][] = [];
  const onMatch: UpdateSyntax[][] = [];
  while (tokens.accept('ON')) {
    const creates = tokens.accept('CREATE');
    if (!creates) tokens.expect('MATCH', 'CREATE or MATCH');
    tokens.expect('SET');
    (creates ? onCreate : onMatch).push(tokens.separated(',', parseSetItem));
  }
  return { kind: 'merge', path, onCreate: onCreate.flat(), onMatch: onMatch.flat() };
}

export function parseSetItem(tokens: Tokens): UpdateSyntax {
  const target = parseTarget(tokens);
  if (target.kind === 'hasLabels') {
    return { kind: 'labels', subject: target.subject, test: target.test, remove: false };
  }
  if (target.kind === 'variable') {
    const replace = !tokens.accept('+=');
    if (replace) tokens.expect('=', '`=`, `+=`, a key or a label');
    return { kind: 'properties', subject: target, value: parseExpression(tokens), replace };
  }
  const property = propertyOf(tokens, target);
  tokens.expect('=');
  return { kind: 'property', ...property, value: parseExpression(tokens) };
}

export function parseRemoveItem(tokens: Tokens): UpdateSyntax {
  const target = parseTarget(tokens);
  if (target.kind === 'hasLabels') {
    return { kind: 'labels', subject: target.subject, test: target.test, remove: true };
  }
  const value: Term = { kind: 'literal', value: null, offset: target.offset };
  return { kind: 'property', ...propertyOf(tokens, target), value };
}

function parseTarget(tokens: Tokens): Term {
  const subject = tokens.depth.nested(() => parsePostfixed(tokens));
  if (!tokens.accept('IS')) return subject;
  return { kind: 'hasLabels', subject, test: parseLabels(tokens), offset: subject.offset };
}

function propertyOf(tokens: Tokens, target: Term): { subject: Term; key: Term } {
  const { offset } = target;
  if (target.kind === 'subscript') return { subject: target.subject, key: target.index };
  if (target.kind !== 'property')
    throw tokens.error('Expected a property, `n.key`, or a label, `n:Label`', offset);
  return { subject: target.subject, key: { kind: 'literal', value: target.key, offset } };
}
