import { quoteIdentifier } from '@edgewise/core';
import {
  decodeValue,
  fromJs,
  type GraphReader,
  parsePropertyType,
  type SchemaData,
  showStoredType,
} from '@edgewise/core/internal';
import type { ElementKind } from '@edgewise/core/storage';
import { literalOf } from './literals.js';

type Warn = (message: string) => void;
type Constraint = SchemaData['constraints'][number];

/** The statements that declare a graph's indexes, constraints and types. */
export function schemaStatements({ catalog }: GraphReader, warn: Warn): string[] {
  const { indexes, constraints, types, validation } = catalog.data;
  const depthOf = ({ kind, label }: (typeof types)[number]): number => catalog.lineage(kind, label).length;
  const parentsFirst = types.toSorted((a, b) => depthOf(a) - depthOf(b));
  return [
    ...indexes.map((index) => indexStatement(index, warn)),
    ...constraints.map(constraintStatement),
    // The data may conform only to the mode that comes last.
    ...(validation && types.length > 0 ? ['SET SCHEMA VALIDATION NONE'] : []),
    ...parentsFirst.map((type) => typeStatement(type, warn)),
    ...(validation ? [`SET SCHEMA VALIDATION ${validation.toUpperCase()}`] : []),
  ];
}

function indexStatement(
  { name, type, kind, labels, keys, options = {} }: SchemaData['indexes'][number],
  warn: Warn,
): string {
  const settings =
    Object.keys(options).length > 0
      ? ` OPTIONS ${literalOf(fromJs(options, 'number', 'options'), warn)}`
      : '';
  const on = type === 'fulltext' ? `EACH [${keyList(keys)}]` : `(${keyList(keys)})`;
  const word = /^[a-z]+$/.test(type) ? type.toUpperCase() : quoteIdentifier(type);
  return `CREATE ${word} INDEX ${quoteIdentifier(name)} IF NOT EXISTS FOR ${target(kind, labels)} ON ${on}${settings}`;
}

function constraintStatement(constraint: Constraint): string {
  const { name, kind, label, keys } = constraint;
  const subject = keys.length === 1 ? keyList(keys) : `(${keyList(keys)})`;
  const start = `CREATE CONSTRAINT ${quoteIdentifier(name)} IF NOT EXISTS FOR ${target(kind, [label])}`;
  return `${start} REQUIRE ${subject} IS ${demandOf(constraint)}`;
}

function demandOf({ type, kind, propertyType = 'any' }: Constraint): string {
  switch (type) {
    case 'unique':
      return 'UNIQUE';
    case 'required':
      return 'NOT NULL';
    case 'key':
      return kind === 'vertex' ? 'NODE KEY' : 'RELATIONSHIP KEY';
    case 'type':
      return `:: ${typeText(propertyType)}`;
  }
}

function typeStatement(type: SchemaData['types'][number], warn: Warn): string {
  const properties = type.properties.map(({ key, type: stored, required, default: fallback }) => {
    const given = fallback === undefined ? '' : ` DEFAULT ${literalOf(decodeValue(fallback), warn)}`;
    return `${quoteIdentifier(key)} ${typeText(stored)}${required ? ' NOT NULL' : ''}${given}`;
  });
  const word = type.document ? 'DOCUMENT' : { vertex: 'NODE', edge: 'EDGE' }[type.kind];
  const ends = (['from', 'to'] as const)
    .filter((end) => type[end].length > 0)
    .map((end) => `${end.toUpperCase()} (${type[end].map(quoteIdentifier).join(', ')})`);
  return [
    `CREATE ${word} TYPE IF NOT EXISTS ${quoteIdentifier(type.label)} (${properties.join(', ')})`,
    ...(type.parent === undefined ? [] : [`EXTENDS ${quoteIdentifier(type.parent)}`]),
    ...ends,
    type.additionalProperties ? 'OPEN' : 'CLOSED',
  ].join(' ');
}

function typeText(stored: string): string {
  return showStoredType(parsePropertyType(stored));
}

function target(kind: ElementKind, labels: readonly string[]): string {
  const element = `x:${labels.map(quoteIdentifier).join('|')}`;
  return kind === 'vertex' ? `(${element})` : `()-[${element}]-()`;
}

function keyList(keys: readonly string[]): string {
  return keys.map((key) => `x.${quoteIdentifier(key)}`).join(', ');
}
