import type { GraphWriter } from '../writer.js';
import { createConstraint, createIndex, editSchema } from './commands.js';
import { merged } from './merge.js';
import { withoutConstraint, withoutIndex } from './named.js';
import { elementKindOf } from './read-definitions.js';
import type { SchemaCommand } from './schema-command.js';
import type { SchemaData } from './schema-data.js';
import { newType, withEditedType, withoutType, withType } from './types.js';

/** Gives the name of the index or constraint that the command creates, if it does. */
export async function runSchemaCommand(writer: GraphWriter, command: SchemaCommand): Promise<string | void> {
  switch (command.action) {
    case 'createIndex':
      return await createIndex(writer, { name: command.name, ...command.index }, command);
    case 'createConstraint': {
      const { name, constraint, ifNotExists = false } = command;
      return await createConstraint(writer, { ...constraint, name }, ifNotExists);
    }
    default:
      return await editSchema(writer, (data) => edited(data, command));
  }
}

function edited(
  data: SchemaData,
  command: Exclude<SchemaCommand, { action: 'createIndex' | 'createConstraint' }>,
): SchemaData {
  switch (command.action) {
    case 'dropIndex':
      return withoutIndex(data, command.name, command.ifExists ?? false);
    case 'dropConstraint':
      return withoutConstraint(data, command.name, command.ifExists ?? false);
    case 'createType': {
      const { kind, label, request, ifNotExists = false } = command;
      const typed = withType(data, newType(kind, label, request.edit), ifNotExists);
      return typed === data ? data : merged(typed, request.extras);
    }
    case 'alterType': {
      const { kind, label, request } = command;
      return merged(withEditedType(data, elementKindOf(kind), label, request.edit), request.extras);
    }
    case 'dropType':
      return withoutType(data, elementKindOf(command.kind), command.label, command.ifExists ?? false);
    case 'setValidation':
      return data.validation === command.mode ? data : { ...data, validation: command.mode };
    case 'apply':
      return merged(data, command.wanted);
  }
}
