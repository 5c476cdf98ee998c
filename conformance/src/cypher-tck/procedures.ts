import type { Graph } from '@edgewise/core';
import type { Step } from '../gherkin/feature-files.js';
import { formatValue } from './format-value.js';
import { parseValue } from './parse-value.js';

/** Its groups are the name, the inputs and the outputs. */
export const PROCEDURE_STEP = /^there exists a procedure ([\w.]+)\((.*)\) :: \((.*)\) ?:$/;

/** Registers a procedure that yields those rows of a table whose inputs equal its arguments. */
export function registerTable(
  graph: Graph,
  [name, ...signature]: readonly string[],
  table: Step['table'],
): void {
  const [inputs, outputs] = signature.map(parseFields);
  const [header = [], ...body] = table;
  const rows = body.map((cells) => Object.fromEntries(cells.map((cell, i) => [header[i], parseValue(cell)])));
  graph.registerProcedure({
    name,
    inputs,
    outputs,
    run: (args) =>
      rows
        .filter((row) => inputs.every((input, i) => formatValue(row[input.name]) === formatValue(args[i])))
        .map((row) => Object.fromEntries(outputs.map((output) => [output.name, row[output.name]]))),
  });
}

function parseFields(text: string): { name: string; type: string }[] {
  if (text.trim() === '') return [];
  return text.split(',').map((field) => {
    const [name, type] = field.split('::').map((part) => part.trim());
    return { name, type };
  });
}
