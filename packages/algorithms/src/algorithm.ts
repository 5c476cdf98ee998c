import type { ReadableGraph } from '@edgewise/core';
import { checkOptions, type GraphReader, hostOf, invalidArgument, type Rule } from '@edgewise/core/internal';
import { Job } from './job.js';
import {
  type AlgorithmOptions,
  RUN_RULES,
  type Rules,
  type RunOptions,
  VERTEX,
  VERTICES,
} from './options.js';
import type { Output } from './outputs.js';
import { projectionFor } from './projection/cache.js';
import type { Projection } from './projection/projection.js';

/** What an algorithm runs on. */
export interface Setting {
  readonly reader: GraphReader;
  readonly job: Job;
  /** Stands for the graph, with all its transactions and snapshots. */
  readonly graphKey: object;
}

/** One algorithm, from which both its function and its procedure are made. */
export interface Algorithm<Options extends RunOptions, Result> {
  readonly name: string;
  readonly rules: Rules<Options>;
  readonly required?: readonly (keyof Options & string)[];
  readonly output: Output<Result>;
  run(setting: Setting, options: Options): Promise<Result>;
}

/** Makes the `run` of an algorithm that needs nothing but the projection that its options choose. */
export function onProjection<Options extends AlgorithmOptions, Result>(
  run: (projection: Projection, job: Job, options: Options) => Promise<Result>,
): Algorithm<Options, Result>['run'] {
  return async (setting, options) => run(await projectionFor(setting, options), setting.job, options);
}

export function checkedOptions<Options extends RunOptions>(
  { name, rules, required = [] }: Algorithm<Options, unknown>,
  given: unknown,
  moreRules: Readonly<Record<string, Rule>> = {},
): Options {
  const allRules = { ...rules, ...moreRules } as Record<keyof Options, Rule>;
  const options = checkOptions(given as Options | undefined, allRules, name);
  const missing = required.find((option) => options[option] === undefined);
  if (missing !== undefined) throw invalidArgument(`${name} needs the option ${missing}`);
  // With `integers: 'bigint'`, a query gives its ids as bigints.
  const entries = Object.entries(options).map(([option, value]: [string, unknown]) => {
    const rule = allRules[option as keyof Options];
    if (rule === VERTICES) return [option, (value as unknown[]).map(Number)];
    return [option, rule === VERTEX ? Number(value) : value];
  });
  return Object.fromEntries(entries) as Options;
}

/** Runs an algorithm for its function. */
export async function runOn<Options extends RunOptions, Result>(
  graph: ReadableGraph,
  algorithm: Algorithm<Options, Result>,
  given: Options | undefined,
): Promise<Result> {
  const { scope, registry } = hostOf(graph);
  const options = checkedOptions(algorithm, given, RUN_RULES);
  return scope.read(async (reader, cancellation) => {
    const job = new Job(() => cancellation.pause(), options.onProgress);
    const result = await algorithm.run({ reader, job, graphKey: registry }, options);
    job.finish();
    return result;
  }, options);
}

/** Runs an algorithm that gives its rows in batches, as they are asked for. */
export function streamOn<Options extends RunOptions, Row>(
  graph: ReadableGraph,
  algorithm: Algorithm<Options, AsyncIterable<readonly Row[]>>,
  given: Options | undefined,
): AsyncIterableIterator<Row> {
  const { scope, registry } = hostOf(graph);
  const options = checkedOptions(algorithm, given, RUN_RULES);
  return scope.stream(async function* (reader, cancellation) {
    const job = new Job(() => cancellation.pause(), options.onProgress);
    yield* await algorithm.run({ reader, job, graphKey: registry }, options);
    job.finish();
  }, options);
}
