import type { BackendFactory } from '../backend-factory.js';
import { findFeatureFiles, readScenarios, type Scenario } from '../gherkin/feature-files.js';
import { PROCEDURE_STEP } from './procedures.js';
import { ScenarioRun } from './scenario-run.js';
import { ScratchGraph } from './scratch-graph.js';
import { runStep } from './steps.js';

/** Which scenarios of the openCypher TCK to run, and on what. */
export interface CypherTckOptions {
  /** Makes the backend under test. */
  readonly backend: BackendFactory;
  /** The TCK's `features` folder, or one inside it. The `graphs` folder must lie beside `features`. */
  readonly features: string;
}

/** How one scenario ended. */
export interface ScenarioOutcome {
  /** Its file, line and name: `clauses/match/Match1.feature:33 [1] Match non-existent nodes returns empty`. */
  readonly title: string;
  /** The last query that it ran. */
  readonly query: string | undefined;
  /** Why it failed, or `undefined` if it passed. What the query threw, if anything, is the `cause`. */
  readonly failure: Error | undefined;
}

/**
 * Runs the openCypher TCK without a test runner.
 * @param filter - Chooses scenarios by their {@link ScenarioOutcome.title | title}. All, if absent.
 *
 * @example
 * ```ts
 * for await (const { title, failure } of cypherTckOutcomes({ backend: () => memory(), features })) {
 *   if (failure) console.log(title, failure.message);
 * }
 * ```
 */
export async function* cypherTckOutcomes(
  options: CypherTckOptions,
  filter?: (title: string) => boolean,
): AsyncGenerator<ScenarioOutcome, void> {
  for (const file of findFeatureFiles(options.features)) yield* outcomesOfFile(options, file, filter);
}

export async function* outcomesOfFile(
  { backend, features }: CypherTckOptions,
  file: string,
  filter: (title: string) => boolean = () => true,
): AsyncGenerator<ScenarioOutcome, void> {
  const scratch = new ScratchGraph(backend);
  try {
    for (const scenario of await readScenarios(features, file)) {
      const title = `${file}:${scenario.line} ${scenario.name}`;
      if (!filter(title)) continue;
      const run = new ScenarioRun(await scratch.empty(), features);
      const failure = await failureOf(run, scenario);
      // A procedure stays registered, and a failure may have left anything behind.
      if (failure || scenario.steps.some(({ text }) => PROCEDURE_STEP.test(text))) await scratch.discard();
      yield { title, query: run.query, failure };
    }
  } finally {
    await scratch.discard();
  }
}

async function failureOf(run: ScenarioRun, { steps }: Scenario): Promise<Error | undefined> {
  try {
    for (const step of steps) await runStep(run, step);
    run.expectJudged();
    return undefined;
  } catch (error) {
    return error instanceof Error ? error : new Error(String(error));
  }
}
