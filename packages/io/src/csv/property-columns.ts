import { ID_PROPERTY } from '../import/key-spaces.js';
import { type CellType, parseCellType, TYPE_NAMES } from './cell-types.js';
import type { TableColumn } from './options.js';
import type { Table } from './table.js';

/** A column that becomes a property. */
export interface PropertyColumn {
  readonly position: number;
  readonly name: string;
  /** What the options or the header say. */
  readonly type: CellType | undefined;
  readonly isKey: boolean;
}

/** @param used - The columns that hold labels and ends. */
export function listProperties(
  table: Table,
  used: readonly (number | undefined)[],
  keyPosition: number | undefined,
): PropertyColumn[] {
  const { headings, options } = table;
  // A column that an option names gets the option's spelling, whatever the letter case in the header.
  const nameOf = (position: number): string => {
    const own =
      headings[position].role === 'id' ? headings[position].name || ID_PROPERTY : table.nameAt(position);
    const spellings = [
      options.key,
      ...Object.keys(options.types ?? {}),
      ...Object.values(options.columns ?? {}),
    ];
    const isFor = (name: unknown): name is string =>
      typeof name === 'string' &&
      name.toLowerCase() === own.toLowerCase() &&
      table.named(name).includes(position);
    return spellings.find(isFor) ?? own;
  };
  const all = [...headings.keys()].filter((i) => !used.includes(i) && headings[i].role !== 'ignore');
  const picked = options.columns ?? all;
  const chosen = Object.entries<TableColumn>(picked).map(([name, column]) => {
    const position = table.find(column, 'columns');
    return { position, name: Array.isArray(picked) ? nameOf(position) : name };
  });
  if (keyPosition !== undefined && !chosen.some(({ position }) => position === keyPosition))
    chosen.unshift({ position: keyPosition, name: nameOf(keyPosition) });

  settleNames(table, chosen);
  const types = typesOf(table, chosen);
  return chosen.map(({ position, name }) => ({
    position,
    name,
    type: types.get(name) ?? headings[position].type,
    isKey: position === keyPosition,
  }));
}

/** A file's own id gives way to a column of its name. Any other clash is refused. */
function settleNames(table: Table, chosen: readonly { readonly position: number; name: string }[]): void {
  const { headings } = table;
  const names = new Set<string>();
  for (const column of chosen) {
    const { role, name, text } = headings[column.position];
    if (
      role === 'id' &&
      name === '' &&
      chosen.some((other) => other !== column && other.name === column.name)
    ) {
      table.file.warn(`Another column is named ${column.name}, so the column ${text} is kept as _id`);
      column.name = '_id';
    }
    if (names.has(column.name)) {
      const message = `Two columns are named ${JSON.stringify(column.name)}. The option columns picks or renames them`;
      throw table.error(message, column.position);
    }
    names.add(column.name);
  }
}

function typesOf(table: Table, properties: readonly { name: string }[]): Map<string, CellType> {
  const types = new Map<string, CellType>();
  for (const [name, text] of Object.entries(table.options.types ?? {})) {
    const type = parseCellType(text);
    if (!type) {
      const known = `The types are ${TYPE_NAMES.join(', ')}, and each of those followed by []`;
      throw table.error(`The option types has the unknown type ${JSON.stringify(text)}. ${known}`);
    }
    if (!properties.some((property) => property.name === name))
      table.file.warn(`The option types names ${name}, which is no property here`);
    types.set(name, type);
  }
  return types;
}
