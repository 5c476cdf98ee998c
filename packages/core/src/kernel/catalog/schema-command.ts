// Changes to a schema as data. Direct calls and every language make these, and run-command.ts carries them out.
import { invalidArgument } from '../../errors/errors.js';
import { describeInput } from '../../values/from-js.js';
import { checkArgument, oneOf, type Rule } from '../../values/options.js';
import type {
  ConstraintDefinition,
  EdgeTypeDefinition,
  IndexDefinition,
  TypeChange,
  TypeKind,
} from './definitions.js';
import { NAME } from './fields.js';
import type { WantedSchema } from './merge.js';
import type { Unnamed } from './named.js';
import { constraintOf, indexOf, typeRequestOf, type TypeRequest } from './read-definitions.js';
import { type ConstraintData, type IndexData, VALIDATION_MODES, type ValidationMode } from './schema-data.js';

/** A change to a schema: the name of a method of `db.schema`, with its arguments and options. */
export type SchemaChange =
  | { readonly action: 'createIndex'; readonly definition: IndexDefinition; readonly ifNotExists?: boolean }
  | {
      readonly action: 'createConstraint';
      readonly definition: ConstraintDefinition;
      readonly ifNotExists?: boolean;
    }
  | { readonly action: 'dropIndex' | 'dropConstraint'; readonly name: string; readonly ifExists?: boolean }
  | {
      readonly action: 'createType';
      readonly kind: TypeKind;
      readonly label: string;
      readonly definition?: EdgeTypeDefinition;
      readonly ifNotExists?: boolean;
    }
  | {
      readonly action: 'alterType';
      readonly kind: TypeKind;
      readonly label: string;
      readonly change: TypeChange;
    }
  | {
      readonly action: 'dropType';
      readonly kind: TypeKind;
      readonly label: string;
      readonly ifExists?: boolean;
    }
  | { readonly action: 'setValidation'; readonly mode: ValidationMode };

/** A change that has been checked, in the form that the catalog stores. */
export type SchemaCommand =
  | {
      readonly action: 'createIndex';
      readonly name?: string;
      readonly index: Omit<Unnamed<IndexData>, 'name'>;
      readonly ifNotExists?: boolean;
    }
  | {
      readonly action: 'createConstraint';
      readonly name?: string;
      readonly constraint: Omit<Unnamed<ConstraintData>, 'name'>;
      readonly ifNotExists?: boolean;
    }
  | {
      readonly action: 'createType' | 'alterType';
      readonly kind: TypeKind;
      readonly label: string;
      readonly request: TypeRequest;
      readonly ifNotExists?: boolean;
    }
  /** Adds whatever is not there yet. */
  | { readonly action: 'apply'; readonly wanted: WantedSchema }
  | Extract<SchemaChange, { action: 'dropIndex' | 'dropConstraint' | 'dropType' | 'setValidation' }>;

const TYPE_KIND = oneOf('vertex', 'edge', 'document');
const LABEL: Rule = { ...NAME, expected: 'a label after the kind' };

export function commandOf(change: SchemaChange): SchemaCommand {
  const check = (value: unknown, rule: Rule): void => checkArgument(value, rule, change.action);
  const checkType = ({ kind, label }: { kind: unknown; label: unknown }): void => {
    check(kind, TYPE_KIND);
    check(label, LABEL);
  };

  switch (change.action) {
    case 'createIndex': {
      const { name, ...index } = indexOf(change.definition);
      return { action: change.action, name, index, ifNotExists: change.ifNotExists };
    }
    case 'createConstraint': {
      const { name, ...constraint } = constraintOf(change.definition);
      return { action: change.action, name, constraint, ifNotExists: change.ifNotExists };
    }
    case 'dropIndex':
    case 'dropConstraint':
      check(change.name, NAME);
      return { ...change };
    case 'createType': {
      checkType(change);
      const { definition, ...rest } = change;
      return { ...rest, request: typeRequestOf(rest.kind, rest.label, definition) };
    }
    case 'alterType': {
      checkType(change);
      const { action, kind, label } = change;
      return { action, kind, label, request: typeRequestOf(kind, label, change.change) };
    }
    case 'dropType':
      checkType(change);
      return { ...change };
    case 'setValidation':
      check(change.mode, oneOf(...VALIDATION_MODES));
      return { ...change };
    default:
      throw invalidArgument(
        `There is no schema change ${describeInput((change as { action: unknown }).action)}`,
      );
  }
}
