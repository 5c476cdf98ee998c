import type { ElementKind } from '@edgewise/core/storage';
import type { EndReference, VertexKey } from '../import/key-spaces.js';
import type { Role } from './headings.js';
import type { EndColumn, TableOptions } from './options.js';
import { listProperties, type PropertyColumn } from './property-columns.js';
import type { Table } from './table.js';

export interface End {
  readonly position: number;
  readonly reference: EndReference;
}

/** What each column of a table is for. */
export interface Columns {
  readonly kind: ElementKind;
  /** For the rows that name none. */
  readonly labels: readonly string[];
  readonly labelPositions: readonly number[];
  readonly properties: readonly PropertyColumn[];
  readonly key: VertexKey | undefined;
  readonly ends: { readonly source: End; readonly target: End } | undefined;
}

/** The headers of plain edge lists. */
const END_NAMES = [
  ['source', 'target'],
  ['src', 'dst'],
];

/** The header of an end that names its vertices' label, such as `Person.id`. */
const LABELLED_ID = /^(\p{Lu}[\p{L}\d_]*)\.id$/u;

/** Options that are given for several files may have both a key and ends. Then the file's columns decide. */
export function optionsFor(table: Table): TableOptions {
  const { key, source, target, ...rest } = table.options;
  if (key === undefined || (source === undefined && marked(table, 'source') === undefined))
    return table.options;
  const { column } = endColumn(source);
  if (typeof column === 'string' && table.named(column).length === 0) return { ...rest, key };
  const property = typeof key === 'string' ? key : undefined;
  const keyed = (end: TableOptions['source']): EndColumn => ({ key: property, ...endColumn(end) });
  return { ...rest, source: keyed(source), target: keyed(target) };
}

function endColumn(end: TableOptions['source']): EndColumn {
  return typeof end === 'object' ? end : { column: end };
}

export function assignColumns(table: Table): Columns {
  const { headings, options } = table;
  const ends = findEnds(table);
  const idPosition = marked(table, 'id');
  const keyPosition = options.key === undefined ? idPosition : table.find(options.key, 'key');
  const labelPositions = [...headings.keys()].filter((i) => ['label', 'type'].includes(headings[i].role));
  const given = options.label ?? (idPosition === undefined ? undefined : headings[idPosition].label) ?? [];
  const labels = [...new Set([given].flat())];
  if (ends && labels.length > 1)
    throw table.error('An edge has one label, but the option label gives several');
  if (!ends && marked(table, 'type') !== undefined)
    throw table.error('A :TYPE column needs :START_ID and :END_ID, or the options source and target');

  const used = [...labelPositions, ends?.source.position, ends?.target.position];
  const properties = listProperties(table, used, keyPosition);
  const property = properties.find(({ isKey }) => isKey)?.name;
  let key: VertexKey | undefined;
  if (!ends && keyPosition !== undefined && property !== undefined) {
    const isOfLabel = keyPosition !== idPosition && labels.length > 0 && labelPositions.length === 0;
    const group = headings[keyPosition].group ?? '';
    key = isOfLabel ? { kind: 'label', label: labels[0], property } : { kind: 'own', group, property };
  }
  return { kind: ends ? 'edge' : 'vertex', labels, labelPositions, properties, key, ends };
}

function marked(table: Table, role: Role): number | undefined {
  const [first, second] = [...table.headings.keys()].filter((i) => table.headings[i].role === role);
  if (second === undefined) return first;
  throw table.error(`The header has a second column like ${table.headings[first].text}`, second);
}

function findEnds(table: Table): Columns['ends'] {
  const [sourceGuess, targetGuess] = guessEnds(table);
  const source = findEnd(table, 'source', sourceGuess);
  const target = findEnd(table, 'target', targetGuess, source?.position);
  if (source && target) {
    if (table.options.kind !== 'vertex') return { source, target };
    throw table.error("The option kind is 'vertex', but this table has a source and a target");
  }
  if (!source && !target && table.options.kind !== 'edge') return undefined;
  const lacking = source ? 'target' : 'source';
  throw table.error(
    `This is a table of edges, but no column is their ${lacking}. The option ${lacking} names it`,
  );
}

function guessEnds(table: Table): number[] {
  const { headings, options } = table;
  const isOfVertices =
    options.kind === 'vertex' || options.key !== undefined || marked(table, 'id') !== undefined;
  if (isOfVertices) return [];
  if (headings.length > 1 && headings.slice(0, 2).every(({ name }) => LABELLED_ID.test(name))) return [0, 1];
  const pairs = END_NAMES.map((names) => names.flatMap((name) => table.named(name).slice(0, 1)));
  const ends = pairs.find((pair) => pair.length === 2);
  if (
    !ends &&
    options.source === undefined &&
    marked(table, 'source') === undefined &&
    ['from', 'to'].every((name) => table.named(name).length > 0)
  )
    table.file.warn(
      'The rows are read as vertices. The options source and target make edges of the columns from and to',
    );
  return ends ?? [];
}

function findEnd(table: Table, side: 'source' | 'target', guess?: number, taken?: number): End | undefined {
  const option = table.options[side];
  const { column, label, key } = endColumn(option);
  const position = column === undefined ? (marked(table, side) ?? guess) : table.find(column, side, taken);
  if (position === undefined) {
    if (option === undefined) return undefined;
    throw table.error(`The option ${side} needs a column, as the header marks none`);
  }
  const { group, name } = table.headings[position];
  if (group !== undefined && label === undefined && key === undefined)
    return { position, reference: { kind: 'own', group } };
  return { position, reference: { kind: 'key', label, property: key, hint: LABELLED_ID.exec(name)?.[1] } };
}
