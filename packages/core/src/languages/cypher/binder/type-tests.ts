import type { ScalarFunction } from '../../../engine/functions/definition.js';
import { normalizeText } from '../../../values/normalize.js';
import type { TypeSyntax } from '../../../values/type-syntax.js';
import { isList, isMap, typeOf, type Value } from '../../../values/value.js';
import type { WorkMeter } from '../../../values/work-meter.js';

const PREDICATE = { kind: 'scalar', parameters: ['any'], returns: ['boolean'] } as const;

/** The function behind `IS :: TYPE`. */
export function typeTest(alternatives: readonly TypeSyntax[]): ScalarFunction {
  const name = `isTyped<${showType(alternatives)}>`;
  return {
    ...PREDICATE,
    name,
    takesNull: true,
    apply: ([value], context) => hasType(value, alternatives, context),
  };
}

/** The function behind `IS NFC NORMALIZED`. */
export function normalFormTest(form: string): ScalarFunction {
  return {
    ...PREDICATE,
    name: `isNormalized<${form}>`,
    apply: ([value]) => (typeof value === 'string' ? value === normalizeText(value, form) : null),
  };
}

function hasType(value: Value, alternatives: readonly TypeSyntax[], meter: WorkMeter): boolean {
  meter.spend(alternatives.length);
  return alternatives.some(({ types, items, nullable = true }) => {
    if (value === null) return nullable;
    if (types && !types.includes(typeOf(value))) return false;
    if (!items) return true;
    return (
      (isList(value) || isMap(value)) && [...value.values()].every((item) => hasType(item, items, meter))
    );
  });
}

function showType(alternatives: readonly TypeSyntax[]): string {
  const shown = alternatives.map(({ types, items, nullable = true }) => {
    const base = types ? types.join('|') || 'null' : 'any';
    return `${base}${items ? `<${showType(items)}>` : ''}${nullable ? '' : '!'}`;
  });
  return shown.join('|');
}
