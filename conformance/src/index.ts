/**
 * The test suites that certify a backend.
 * @module
 */
export type { BackendFactory } from './backend-factory.js';
export { crashTest, type CrashTestOptions, type CrashTestReport } from './crash/crash-test.js';
export { type CypherTckOptions, cypherTckOutcomes, type ScenarioOutcome } from './cypher-tck/outcomes.js';
export { runCypherTck } from './cypher-tck/run-cypher-tck.js';
export { type GremlinScenarioOptions, gremlinScenarioOutcomes } from './gremlin-scenarios/outcomes.js';
export { runGremlinScenarios } from './gremlin-scenarios/run-gremlin-scenarios.js';
export { type ConformanceOptions, runConformance } from './suite/run-conformance.js';
export type { TestContext, TestRunner } from './test-runner.js';
