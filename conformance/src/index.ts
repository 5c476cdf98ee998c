/**
 * The test suites that certify a backend.
 * @module
 */
export type { BackendFactory } from './backend-factory.js';
export { type ConformanceOptions, runConformance } from './suite/run-conformance.js';
export type { TestContext, TestRunner } from './test-runner.js';
