import { SchemaError } from '../../errors/errors.js';
import { describeValue } from '../../values/describe.js';
import { decodeValue } from '../../values/encoding.js';
import { fits, parsePropertyType } from '../constraints/property-type.js';
import { spell } from '../constraints/violation.js';
import {
  type ConstraintData,
  type IndexData,
  type PropertyData,
  type SchemaData,
  type TypeData,
} from './schema-data.js';

export function invalidSchema(message: string): SchemaError {
  return new SchemaError('INVALID_SCHEMA', message);
}

/** Refuses declarations that make no sense, alone or together. */
export function checkSchema({ indexes, constraints, types }: SchemaData): void {
  for (const index of indexes) checkKeys(`The index ${spell(index.name)}`, index);
  for (const constraint of constraints) checkConstraint(constraint);
  for (const type of types) checkType(type, lineageOf(type, types));
}

function checkKeys(subject: string, { name, keys }: IndexData | ConstraintData): void {
  if (name === '') throw invalidSchema('The name of an index or a constraint cannot be empty');
  if (keys.length === 0) throw invalidSchema(`${subject} needs at least one property`);
  const repeated = keys.find((key, i) => keys.indexOf(key) < i);
  if (repeated !== undefined) throw invalidSchema(`${subject} has the property ${spell(repeated)} twice`);
}

function checkConstraint(constraint: ConstraintData): void {
  const subject = `The constraint ${spell(constraint.name)}`;
  checkKeys(subject, constraint);
  if ((constraint.type === 'type') !== (constraint.propertyType !== undefined)) {
    throw invalidSchema(`${subject} must have a propertyType if its type is 'type', and only then`);
  }
}

function lineageOf(type: TypeData, types: readonly TypeData[]): TypeData[] {
  const lineage = [type];
  for (let child = type; child.parent !== undefined; child = lineage[lineage.length - 1]) {
    const parent = types.find(({ kind, label }) => kind === child.kind && label === child.parent);
    const claim = `The type ${spell(child.label)} extends ${spell(child.parent)}`;
    if (!parent)
      throw new SchemaError('TYPE_NOT_FOUND', `${claim}, which is not a declared ${child.kind} type`);
    if (lineage.includes(parent)) throw invalidSchema(`${claim}, which would make it extend itself`);
    if (parent.document !== child.document)
      throw invalidSchema(`${claim}, but only one of them is a document type`);
    lineage.push(parent);
  }
  return lineage;
}

function checkType(type: TypeData, lineage: readonly TypeData[]): void {
  const subject = `The type ${spell(type.label)}`;
  if (type.kind === 'vertex' && type.from.length + type.to.length > 0) {
    throw invalidSchema(`${subject} cannot have ends, as it is no edge type`);
  }
  if (type.kind === 'edge' && type.document)
    throw invalidSchema(`${subject} cannot be of both edges and documents`);
  const all = lineage.flatMap(({ properties }) => properties);
  for (const property of type.properties) {
    if (type.properties.some((other) => other !== property && other.key === property.key)) {
      throw invalidSchema(`${subject} has the property ${spell(property.key)} twice`);
    }
    checkProperty(
      `The property ${spell(property.key)} of ${spell(type.label)}`,
      all.filter(({ key }) => key === property.key),
    );
  }
}

/** @param declarations - A type's own declaration of a property, and then those that it inherits. All hold. */
function checkProperty(subject: string, declarations: readonly PropertyData[]): void {
  const own = parsePropertyType(declarations[0].type);
  const fallback = declarations.find((declaration) => declaration.default !== undefined)?.default;
  const value = fallback === undefined ? null : decodeValue(fallback);
  for (const { type } of declarations) {
    const options = parsePropertyType(type);
    if (!own.every(({ name }) => options.some((option) => option.name === name || option.name === 'any'))) {
      throw invalidSchema(`${subject} inherits the type ${type}, so it cannot be ${declarations[0].type}`);
    }
    if (value !== null && !fits(value, options, true)) {
      throw invalidSchema(
        `${subject} is of the type ${type}, so its default cannot be ${describeValue(value)}`,
      );
    }
  }
}
