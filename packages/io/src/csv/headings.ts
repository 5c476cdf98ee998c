import { type CellType, parseCellType } from './cell-types.js';

export type Role = 'property' | 'id' | 'label' | 'type' | 'source' | 'target' | 'ignore';

/** What the header says about a column. */
export interface Heading {
  /** As it is written, without the spaces around it. */
  readonly text: string;
  /** The name of its property. Empty if the header gives none. */
  readonly name: string;
  readonly role: Role;
  readonly type?: CellType;
  /** The set of ids that an id or an end belongs to. */
  readonly group?: string;
  /** The label that the header of an id gives to all vertices. */
  readonly label?: string;
}

const GREMLIN_ROLES = new Map<string, Role>([
  ['~id', 'id'],
  ['~label', 'label'],
  ['~from', 'source'],
  ['~to', 'target'],
]);

const NEO4J_ROLES = new Map<string, Role>([
  ['id', 'id'],
  ['label', 'label'],
  ['type', 'type'],
  ['start_id', 'source'],
  ['end_id', 'target'],
  ['ignore', 'ignore'],
]);

/** `name:word(argument)[]{settings}`, where all after the word may be absent. */
const ANNOTATED = /^(.*?)(?<!\\):\s*(\w+)(?:\s*\(([^()]*)\))?(?:\s*(\[\]))?(?:\s*(\{[^{}]*\}))?$/s;

export function parseHeading(cell: string): Heading {
  const text = cell.trim();
  const gremlinRole = GREMLIN_ROLES.get(text.toLowerCase());
  if (gremlinRole) return { text, name: '', role: gremlinRole, group: '' };
  const [, written = '', word = '', argument = '', brackets = '', settings = ''] = ANNOTATED.exec(text) ?? [];
  const name = written.trim().replaceAll('\\:', ':');
  const role = NEO4J_ROLES.get(word.toLowerCase());
  // Columns such as `dc:type` and `rdfs:label` are plain properties.
  const isPrefixed = (role === 'label' || role === 'type') && name !== '' && word !== word.toUpperCase();
  if (role && !isPrefixed) {
    const type = parseCellType(setting(settings, 'id-type') ?? '');
    return { text, name, role, type, group: argument.trim(), label: setting(settings, 'label') };
  }
  const type = parseCellType(word + brackets);
  const defaults = { timezone: setting(settings, 'timezone'), crs: setting(settings, 'crs') };
  if (type && name !== '') return { text, name, role: 'property', type: { ...type, ...defaults } };
  return { text, name: text.replaceAll('\\:', ':'), role: 'property' };
}

function setting(settings: string, name: string): string | undefined {
  return new RegExp(`[{,]\\s*${name}\\s*:\\s*['"]?([^,}'"]+)`, 'i').exec(settings)?.[1].trim();
}

export function plainName(cell: string): string {
  return parseHeading(cell).name;
}

/** Whether a cell can only be part of a header. */
export function isMarkedHeading(cell: string): boolean {
  return /^\s*~|:\s*[A-Z_]{2,}/.test(cell) && parseHeading(cell).role !== 'property';
}
