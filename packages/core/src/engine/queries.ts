// Runs text in any language. If code must be loaded to compile it, the call is deferred with a copy of its
// parameters, and so behaves as it would have had the code been there.
import { copyInput } from '../values/copy-input.js';
import { setOwn } from '../values/to-js.js';
import { CompileTimer } from './compile-timer.js';
import {
  type BoundStatement,
  deferStream,
  runStatement,
  streamStatement,
} from './execution/bound-statement.js';
import type { EngineHost } from './host.js';
import type { CompiledStatement } from './language.js';
import type { Params, QueryOptions, QueryResult, Row } from './result.js';

/** A query as a program has asked for it. */
export interface Request {
  readonly language: string;
  readonly text: string;
  readonly params: Params;
  readonly options: QueryOptions;
}

export function runQuery(host: EngineHost, request: Request): Promise<QueryResult> {
  const timer = new CompileTimer(request.options);
  const run = (statement: CompiledStatement, given: Request): Promise<QueryResult> =>
    runStatement(host.scope, bind(host, statement, given, timer), timer.remainderOf(given.options));
  const compiled = host.compiler.statement(request.language, request.text, timer);
  if (!(compiled instanceof Promise)) return run(compiled, request);
  const copy = copyOf(request);
  return host.scope.defer(compiled, (statement) => run(statement, copy), request.options.signal);
}

/** An unknown language is refused at once, as other wrong options are. All else waits for the first row. */
export function streamQuery(host: EngineHost, request: Request): AsyncGenerator<Row, void> {
  host.registry.pluginOfLanguage(request.language);
  return rowsOf(host, request);
}

async function* rowsOf(host: EngineHost, request: Request): AsyncGenerator<Row, void> {
  const timer = new CompileTimer(request.options);
  const open = (statement: CompiledStatement, given: Request): AsyncGenerator<Row, void> =>
    streamStatement(
      host.scope,
      bind(host, statement, given, timer),
      timer.remainderOf(given.options),
      ({ rows }) => rows,
    );
  const compiled = host.compiler.statement(request.language, request.text, timer);
  if (!(compiled instanceof Promise)) return yield* open(compiled, request);
  const copy = copyOf(request);
  yield* deferStream(host.scope, compiled, (statement) => open(statement, copy), request.options.signal);
}

/** The timeout is for the script as a whole. */
export function runScript(host: EngineHost, request: Request): Promise<QueryResult[]> {
  const timer = new CompileTimer(request.options);
  const compiled = host.compiler.script(request.language, request.text, timer);
  const copy = copyOf(request);
  // The list is reversed so that each statement can be let go once it has run, as a script may be long.
  const start = (statements: readonly CompiledStatement[]): Promise<QueryResult[]> =>
    runLastToFirst(host, statements.toReversed(), { ...copy, options: timer.remainderOf(copy.options) });
  return compiled instanceof Promise
    ? host.scope.defer(compiled, start, copy.options.signal)
    : start(compiled);
}

function runLastToFirst(
  host: EngineHost,
  statements: CompiledStatement[],
  request: Request,
): Promise<QueryResult[]> {
  const { options } = request;
  const started = performance.now();
  return host.scope.script(async (scope) => {
    const results: QueryResult[] = [];
    for (let statement = statements.pop(); statement; statement = statements.pop()) {
      const timeout =
        options.timeout && Math.max(0, Math.ceil(options.timeout - (performance.now() - started)));
      const timer = new CompileTimer({ timeout });
      const bound = bind(host, statement, request, timer);
      results.push(await runStatement(scope, bound, timer.remainderOf({ ...options, timeout })));
    }
    return results;
  }, options);
}

function bind(
  { settings }: EngineHost,
  statement: CompiledStatement,
  { params, options }: Request,
  timer: CompileTimer,
): BoundStatement {
  return statement.bind(params, options.integers ?? settings.integers, timer);
}

/** Nobody knows yet which parameters are used, so one that cannot be read fails only the statement that uses it. */
function copyOf(request: Request): Request {
  const params: Record<string, unknown> = {};
  for (const name of Object.getOwnPropertyNames(request.params)) {
    try {
      setOwn(params, name, copyInput(request.params[name]));
    } catch (error) {
      Object.defineProperty(params, name, {
        get() {
          throw error;
        },
      });
    }
  }
  return { ...request, params };
}
