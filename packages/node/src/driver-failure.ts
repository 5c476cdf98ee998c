import { StorageError } from '@edgewise/core';

/** The packages on which the built-in backends run. */
const DRIVER = /\b(better[-_]sqlite3|classic-level|(?<=')(?:level|pg)(?='))/;
const NOT_INSTALLED = /^Cannot find (package|module) '[^/\\]/;
const NOT_BUILT = /^(Could not locate the bindings file|No native build was found)/;

/**
 * Explains a failure to load a backend's driver, and gives any other error as it is. A driver may load its
 * native code only when it first opens a store, so the failure can be the cause of a backend's own error.
 */
export function explainDriverFailure(error: unknown): unknown {
  for (let cause = error; cause instanceof Error; cause = cause.cause) {
    const driver = DRIVER.exec(cause.message)?.[0].replace('_', '-');
    const advice = driver && adviceFor(cause, driver);
    if (advice) return new StorageError('IO', advice, { cause });
  }
  return error;
}

function adviceFor(failure: NodeJS.ErrnoException, driver: string): string | undefined {
  if (NOT_INSTALLED.test(failure.message)) {
    return `This backend needs the package ${driver}, which is not installed. Run: npm install ${driver}`;
  }
  if (failure.code !== 'ERR_DLOPEN_FAILED' && !NOT_BUILT.test(failure.message)) return undefined;
  return (
    `The native code of ${driver} cannot be loaded on Node ${process.version}: it is built for another ` +
    `version or platform, or its install script was not allowed to run. Run: npm rebuild ${driver}`
  );
}
