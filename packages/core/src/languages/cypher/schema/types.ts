import type { SchemaOperand } from '../../../engine/ir/step.js';
import type { TypeKind } from '../../../kernel/catalog/definitions.js';
import { elementKindOf, extrasOf, type TypeRequest } from '../../../kernel/catalog/read-definitions.js';
import { type PropertyData, VALIDATION_MODES } from '../../../kernel/catalog/schema-data.js';
import { propertyData, type TypeEdit } from '../../../kernel/catalog/types.js';
import { parseExpression } from '../syntax/operators.js';
import type { Tokens } from '../syntax/tokens.js';
import type { QuerySyntax, Term } from '../syntax/tree.js';
import { schemaStatement } from './command.js';
import { parseStoredType } from './property-types.js';

/** The words that may stand before TYPE. */
const TYPE_KINDS: Partial<Record<string, TypeKind>> = {
  NODE: 'vertex',
  VERTEX: 'vertex',
  EDGE: 'edge',
  RELATIONSHIP: 'edge',
  REL: 'edge',
  DOCUMENT: 'document',
};

interface PropertySyntax {
  readonly key: string;
  readonly type: string;
  readonly isNew: boolean;
  required: boolean;
  unique: boolean;
  fallback?: Term;
}

/** What the parts of a statement have asked for so far. */
interface Draft {
  readonly properties: PropertySyntax[];
  edit: TypeEdit;
}

/** `CREATE NODE TYPE [IF NOT EXISTS] Label [(…)]`, with EXTENDS, FROM, TO, and OPEN or CLOSED in any order. */
export function parseCreateType(tokens: Tokens): QuerySyntax {
  const { offset } = tokens;
  const { kind, label, isConditional } = parseHead(tokens, 'IF', 'NOT', 'EXISTS');
  const draft: Draft = { properties: [], edit: {} };
  do {
    if (tokens.accept('('))
      draft.properties.push(...tokens.listUntil(')', () => parseProperty(tokens, true)));
  } while (acceptTrait(tokens, kind, draft));
  const { request, defaults } = requestOf(kind, label, draft);
  const command = { action: 'createType', kind, label, request, ifNotExists: isConditional } as const;
  return schemaStatement(tokens, offset, command, defaults);
}

/** `ALTER NODE TYPE Label`, and then changes, with or without commas between them. */
export function parseAlterType(tokens: Tokens): QuerySyntax {
  const { offset } = tokens;
  const { kind, label } = parseHead(tokens);
  const draft: Draft = { properties: [], edit: {} };
  do {
    if (!acceptPropertyChange(tokens, draft) && !acceptTrait(tokens, kind, draft)) {
      throw tokens.unexpected(
        `ADD, ALTER, DROP, EXTENDS, ${kind === 'edge' ? 'FROM, TO, ' : ''}OPEN or CLOSED`,
      );
    }
  } while (tokens.accept(',') || tokens.kind() === 'word');
  const { request, defaults } = requestOf(kind, label, draft);
  return schemaStatement(tokens, offset, { action: 'alterType', kind, label, request }, defaults);
}

/** `DROP NODE TYPE Label [IF EXISTS]` */
export function parseDropType(tokens: Tokens): QuerySyntax {
  const { offset } = tokens;
  const { kind, label, isConditional } = parseHead(tokens, 'IF', 'EXISTS');
  return schemaStatement(tokens, offset, { action: 'dropType', kind, label, ifExists: isConditional });
}

/** `SET SCHEMA VALIDATION STRICT`. The mode may be in quotes too. */
export function parseSetValidation(tokens: Tokens): QuerySyntax {
  const { offset } = tokens;
  tokens.skip();
  for (const word of ['SCHEMA', 'VALIDATION']) tokens.expect(word);
  tokens.acceptOneOf('TO', '=');
  const written = tokens.spelling().toLowerCase();
  const mode = VALIDATION_MODES.find((name) => [name, `'${name}'`, `"${name}"`].includes(written));
  if (!mode) throw tokens.unexpected('NONE, WARN, STRICT or CLOSED');
  tokens.skip();
  return schemaStatement(tokens, offset, { action: 'setValidation', mode });
}

/** The condition, if the statement takes one, may stand before the label or after it. */
function parseHead(
  tokens: Tokens,
  ...condition: string[]
): { kind: TypeKind; label: string; isConditional: boolean } {
  tokens.skip();
  const kind = TYPE_KINDS[tokens.key()];
  if (!kind) throw tokens.unexpected('NODE, EDGE or DOCUMENT');
  tokens.skip(2);
  const isBefore = tokens.accept(...condition);
  const label = tokens.name('a label');
  return { kind, label, isConditional: isBefore || tokens.accept(...condition) };
}

function acceptTrait(tokens: Tokens, kind: TypeKind, draft: Draft): boolean {
  const word = tokens.acceptOneOf('EXTENDS', 'OPEN', 'CLOSED', ...(kind === 'edge' ? ['FROM', 'TO'] : []));
  if (word === 'EXTENDS') draft.edit = { ...draft.edit, parent: tokens.name('the label of a type') };
  if (word === 'OPEN' || word === 'CLOSED')
    draft.edit = { ...draft.edit, additionalProperties: word === 'OPEN' };
  if (word === 'FROM') draft.edit = { ...draft.edit, from: parseEnds(tokens) };
  if (word === 'TO') draft.edit = { ...draft.edit, to: parseEnds(tokens) };
  return word !== undefined;
}

/** `A | B`, `(A, B)`, or ANY. */
function parseEnds(tokens: Tokens): string[] {
  const readLabel = (): string => tokens.name('a label');
  if (tokens.accept('ANY')) return [];
  return tokens.accept('(') ? tokens.listUntil(')', readLabel) : tokens.separated('|', readLabel);
}

function acceptPropertyChange(tokens: Tokens, draft: Draft): boolean {
  if (tokens.accept('DROP', 'EXTENDS')) {
    draft.edit = { ...draft.edit, parent: null };
    return true;
  }
  const verb = tokens.acceptOneOf('ADD', 'ALTER', 'DROP');
  if (!verb) return false;
  tokens.accept('PROPERTY');
  const oneOrList = <T>(item: () => T): T[] => (tokens.accept('(') ? tokens.listUntil(')', item) : [item()]);
  if (verb === 'DROP') {
    draft.edit = {
      ...draft.edit,
      drop: [...(draft.edit.drop ?? []), ...oneOrList(() => tokens.name('a key'))],
    };
  } else {
    draft.properties.push(...oneOrList(() => parseProperty(tokens, verb === 'ADD')));
  }
  return true;
}

/** `key TYPE`, with NOT NULL, DEFAULT and UNIQUE in any order. */
function parseProperty(tokens: Tokens, isNew: boolean): PropertySyntax {
  const key = tokens.name('a key');
  tokens.accept('::');
  const { text, required } = parseStoredType(tokens);
  const property: PropertySyntax = { key, type: text, isNew, required, unique: false };
  for (;;) {
    if (tokens.accept('NOT', 'NULL')) property.required = true;
    else if (tokens.accept('UNIQUE')) property.unique = true;
    else if (tokens.accept('DEFAULT')) property.fallback = parseExpression(tokens);
    else return property;
  }
}

function requestOf(
  kind: TypeKind,
  label: string,
  { properties, edit }: Draft,
): { request: TypeRequest; defaults: SchemaOperand<Term>[] } {
  const add: PropertyData[] = [];
  const set: PropertyData[] = [];
  const defaults: SchemaOperand<Term>[] = [];
  for (const { key, type, required, isNew, fallback } of properties) {
    const property = propertyData(key, type, required, null);
    (isNew ? add : set).push(property);
    if (fallback) defaults.push({ field: { defaultOf: property }, value: fallback });
  }
  const unique = properties.filter((property) => property.unique).map(({ key }) => key);
  const extras = extrasOf(elementKindOf(kind), label, unique);
  return { request: { edit: { ...edit, add, set }, extras }, defaults };
}
