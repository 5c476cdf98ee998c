// What page-files.js puts into the bundle.

/** The source of picture/layout-worker.ts, bundled. */
declare const LAYOUT_WORKER: string;

declare module '*.cypher' {
  const text: string;
  export default text;
}
