import type { GraphWriter } from '../writer.js';
import { editSchema } from './commands.js';
import type { TypeKind } from './definitions.js';
import { merged } from './merge.js';
import { elementKindOf, type TypeRequest } from './read-definitions.js';
import type { SchemaData, ValidationMode } from './schema-data.js';
import { newType, withEditedType, withoutType, withType } from './types.js';

export function createType(
  writer: GraphWriter,
  kind: TypeKind,
  label: string,
  { edit, extras }: TypeRequest,
  ifNotExists: boolean,
): Promise<void> {
  return editSchema(writer, (data): SchemaData => {
    const typed = withType(data, newType(kind, label, edit), ifNotExists);
    return typed === data ? data : merged(typed, extras);
  });
}

export function alterType(
  writer: GraphWriter,
  kind: TypeKind,
  label: string,
  { edit, extras }: TypeRequest,
): Promise<void> {
  return editSchema(writer, (data) => merged(withEditedType(data, elementKindOf(kind), label, edit), extras));
}

export function dropType(
  writer: GraphWriter,
  kind: TypeKind,
  label: string,
  ifExists: boolean,
): Promise<void> {
  return editSchema(writer, (data) => withoutType(data, elementKindOf(kind), label, ifExists));
}

export function setValidation(writer: GraphWriter, validation: ValidationMode): Promise<void> {
  return editSchema(writer, (data) => (data.validation === validation ? data : { ...data, validation }));
}
