import type { Callees } from '../../../engine/language.js';
import type { Limits } from '../../../engine/limits.js';
import type { WorkMeter } from '../../../values/work-meter.js';
import { guardStack } from './depth.js';
import type { Span } from './source.js';
import { parseStatement, seekStatement } from './statement.js';
import { Tokens } from './tokens.js';
import type { StatementSyntax } from './tree.js';

export type { Span };

/** Parses the one statement in `text`, or in `span` of it. Offsets are into the whole text. */
export function parseOneStatement(
  text: string,
  limits: Limits,
  span?: Span,
  meter?: WorkMeter,
): { syntax: StatementSyntax; callees: Callees } {
  return guardStack(() => {
    const tokens = new Tokens(text, limits, span, meter);
    const syntax = parseStatement(tokens);
    if (seekStatement(tokens)) {
      throw tokens.error('A query is one statement, but a second starts here. Run a script with execute()');
    }
    return { syntax, callees: tokens.callees };
  });
}

/** Finds the statements of a script. It parses them all, so that no part of a malformed script runs. */
export function splitScript(text: string, limits: Limits, meter?: WorkMeter): Span[] {
  return guardStack(() => {
    const tokens = new Tokens(text, limits, undefined, meter);
    const spans: Span[] = [];
    while (seekStatement(tokens)) {
      const start = tokens.offset;
      tokens.declared.clear();
      parseStatement(tokens);
      spans.push({ start, end: tokens.takenEnd });
    }
    return spans;
  });
}

/** The graphs that a statement names after FROM. */
export function graphsNamedIn(text: string, limits: Limits, meter: WorkMeter): string[] {
  return guardStack(() => {
    const tokens = new Tokens(text, limits, undefined, meter);
    if (seekStatement(tokens)) parseStatement(tokens);
    return [...tokens.graphs];
  });
}
