import type { MaybePromise } from '@edgewise/core/storage';
import type { Step } from '../gherkin/feature-files.js';
import { buildNamedGraph } from './named-graphs.js';
import { parseValue } from './parse-value.js';
import { PROCEDURE_STEP, registerTable } from './procedures.js';
import type { ScenarioRun } from './scenario-run.js';

type Action = (run: ScenarioRun, step: Step, groups: readonly string[]) => MaybePromise<void>;

const STEPS: readonly (readonly [RegExp, Action])[] = [
  // Every scenario starts on an empty graph.
  [/^(?:an empty|any) graph$/, () => undefined],
  [/^the ([\w-]+) graph$/, (run, _, [name]) => buildNamedGraph(run.graph, run.features, name)],
  [/^(?:after )?having executed:$/, (run, step) => run.setUp(queryOf(step))],
  [
    /^(?:parameters|parameter values) are:$/,
    (run, { table }) => {
      run.parameters = Object.fromEntries(table.map(([name, value]) => [name, parseValue(value)]));
    },
  ],
  [PROCEDURE_STEP, (run, { table }, signature) => registerTable(run.graph, signature, table)],
  [
    /^executing (?:control )?query:(.*)$/,
    (run, step, [inline]) => run.execute(inline.trim() || queryOf(step)),
  ],
  [/^the result should be empty$/, (run) => run.expectNoRows()],
  [
    /^the result should be(, in order|, in any order|)( \(ignoring element order for lists\)|):$/,
    (run, { table }, [rows, lists]) =>
      run.expectRows(table, rows === ', in order', lists ? 'unordered' : 'ordered'),
  ],
  [
    /^an? (\w+) should be raised at (?:compile time|runtime|any time): \S+$/,
    (run, _, [kind]) => run.expectError(kind),
  ],
  [/^(?:no side effects|the side effects should be:)$/, (run, { table }) => run.expectSideEffects(table)],
];

export async function runStep(run: ScenarioRun, step: Step): Promise<void> {
  for (const [pattern, action] of STEPS) {
    const match = pattern.exec(step.text);
    if (match) return action(run, step, match.slice(1));
  }
  throw new Error(`Unknown step: ${step.text}`);
}

function queryOf({ text, block }: Step): string {
  if (block === undefined) throw new Error(`The step "${text}" has no query`);
  return block;
}
