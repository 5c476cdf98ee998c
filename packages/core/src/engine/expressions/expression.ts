import { andThen } from '../../runtime/maybe-promise.js';
import { filled } from '../execution/batch.js';
import type { Compiler, Evaluator } from '../execution/compiler.js';
import type { Expression } from '../ir/expression.js';
import { COMPLEX } from '../lazy-modules.js';
import { compileCall } from './calls.js';
import {
  compileList,
  compileMap,
  compileMapProjection,
  compileSlice,
  compileSubscript,
} from './collections.js';
import { locating, valuesOf } from './columns.js';
import { compileHasLabels, compileInto, compilePath, compileProperty } from './elements.js';
import { compileCase, compileJunction } from './logic.js';
import { compileBinary, compileUnary } from './operators.js';

/** Turns an expression into closures that work a column at a time. No code is generated. */
export function compileExpression(expression: Expression, compiler: Compiler): Evaluator {
  switch (expression.kind) {
    case 'literal':
      return (batch) => filled(batch.size, expression.value);
    case 'parameter':
      return (batch, run) => filled(batch.size, run.params.get(expression.name) ?? null);
    case 'variable':
      return (batch) => valuesOf(batch, expression.variable);
    default:
      return locating(expression.offset, compileCompound(expression, compiler));
  }
}

type Compound = Exclude<Expression, { kind: 'literal' | 'parameter' | 'variable' }>;

function compileCompound(expression: Compound, compiler: Compiler): Evaluator {
  switch (expression.kind) {
    case 'list':
      return compileList(expression, compiler);
    case 'map':
      return compileMap(expression.entries, compiler);
    case 'mapProjection':
      return compileMapProjection(expression, compiler);
    case 'subscript':
      return compileSubscript(expression, compiler);
    case 'slice':
      return compileSlice(expression, compiler);
    case 'property':
      return compileProperty(expression, compiler);
    case 'hasLabels':
      return compileHasLabels(expression, compiler);
    case 'path':
      return compilePath(expression);
    case 'and':
    case 'or':
      return compileJunction(expression, compiler);
    case 'case':
      return compileCase(expression, compiler);
    case 'unary':
      return compileUnary(expression, compiler);
    case 'binary':
      return compileBinary(expression, compiler);
    case 'call':
      return compileCall(expression.callee, expression.args, compiler);
    case 'comprehension':
      return COMPLEX.loaded.compileComprehension(expression, compiler);
    case 'quantifier':
      return COMPLEX.loaded.compileQuantifier(expression, compiler);
    case 'reduce':
      return COMPLEX.loaded.compileReduce(expression, compiler);
    case 'exists':
      return COMPLEX.loaded.compileExists(expression, compiler);
    case 'count':
      return COMPLEX.loaded.compileCount(expression, compiler);
    case 'collect':
      return COMPLEX.loaded.compileCollect(expression, compiler);
    case 'let': {
      const value = compileInto(expression.variable, expression.value, compiler);
      const body = compiler.expression(expression.body);
      return (batch, run) =>
        andThen(value(batch, run), (column) => body(batch.set(expression.variable, column), run));
    }
  }
}
