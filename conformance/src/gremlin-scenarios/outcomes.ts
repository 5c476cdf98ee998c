import { Graph } from '@edgewise/core';
import type { Backend } from '@edgewise/core/storage';
import { type BackendFactory, discard } from '../backend-factory.js';
import type { ScenarioOutcome } from '../cypher-tck/outcomes.js';
import { findFeatureFiles, readScenarios, type Scenario } from '../gherkin/feature-files.js';
import type { Names } from './notation.js';
import { namesIn, ScenarioRun } from './scenario-run.js';
import { loadToyGraph } from './toy-graphs.js';

/** Which of TinkerPop's Gremlin scenarios to run, and on what. */
export interface GremlinScenarioOptions {
  /** Makes the backend under test. */
  readonly backend: BackendFactory;
  /** The folder of TinkerPop's feature files. */
  readonly features: string;
  /** The folder of its toy graphs, in which `graphson/` has them as GraphSON 3. */
  readonly graphs: string;
}

/** What Edgewise does not have: graph computers, several or nested properties, chosen ids, stored nulls, services, `io()`. */
const OUT_OF_SCOPE = new Set([
  '@GraphComputerOnly',
  '@MultiProperties',
  '@MetaProperties',
  '@UserSuppliedVertexIds',
  '@UserSuppliedEdgeIds',
  '@UserSuppliedVertexPropertyIds',
  '@AllowNullPropertyValues',
  '@TinkerServiceRegistry',
  '@StepRead',
  '@StepWrite',
]);

function isInScope({ tags, steps: [given] }: Scenario): boolean {
  return (
    !tags.some((tag) => OUT_OF_SCOPE.has(tag)) &&
    !['the crew graph', 'an unsupported test'].includes(given.text)
  );
}

/**
 * Runs TinkerPop's scenarios without a test runner: all that are in scope, also those that are known to fail.
 * @param filter - Chooses scenarios by their {@link ScenarioOutcome.title | title}. All, if absent.
 */
export async function* gremlinScenarioOutcomes(
  options: GremlinScenarioOptions,
  filter: (title: string) => boolean = () => true,
): AsyncGenerator<ScenarioOutcome, void> {
  const graphs = new ToyGraphs(options);
  try {
    for (const file of findFeatureFiles(options.features)) {
      for (const scenario of await readScenarios(options.features, file)) {
        const title = `${file}:${scenario.line} ${scenario.name}`;
        if (isInScope(scenario) && filter(title)) yield { title, ...(await graphs.run(scenario)) };
      }
    }
  } finally {
    await graphs.close();
  }
}

/** Loads each toy graph once. A scenario runs in a transaction that is rolled back. */
class ToyGraphs {
  readonly #options: GremlinScenarioOptions;
  readonly #open: { backend: Backend; graph: Graph }[] = [];
  readonly #loaded = new Map<string, { graph: Graph; names: Names }>();

  constructor(options: GremlinScenarioOptions) {
    this.#options = options;
  }

  async run({ steps: [given, ...steps] }: Scenario): Promise<Omit<ScenarioOutcome, 'title'>> {
    let run: ScenarioRun | undefined;
    try {
      const { graph, names } = await this.#load(/^the (\w+) graph$/.exec(given.text)?.[1] ?? given.text);
      const transaction = await graph.begin();
      run = new ScenarioRun(transaction, names);
      await run.runAll(steps).finally(() => transaction.close());
      return { query: run.query, failure: undefined };
    } catch (error) {
      return { query: run?.query, failure: error instanceof Error ? error : new Error(String(error)) };
    }
  }

  async close(): Promise<void> {
    for (const { backend, graph } of this.#open) {
      await graph.close();
      await discard(backend);
    }
  }

  async #load(name: string): Promise<{ graph: Graph; names: Names }> {
    const known = this.#loaded.get(name);
    if (known) return known;
    const backend = await this.#options.backend();
    const graph = await Graph.open(backend, { integers: 'bigint', durability: 'off' });
    this.#open.push({ backend, graph });
    await loadToyGraph(graph, this.#options.graphs, name);
    const loaded = { graph, names: await graph.transaction(namesIn) };
    this.#loaded.set(name, loaded);
    return loaded;
  }
}
