/** What Node, Deno and Bun have, and what Chromium has. */
interface Host {
  readonly process?: {
    getBuiltinModule?(name: 'node:v8'): { getHeapStatistics(): { heap_size_limit: number } } | undefined;
  };
  readonly performance?: { readonly memory?: { readonly jsHeapSizeLimit: number } };
}

let known: number | undefined;

/** The bytes to which this thread's heap may grow, or `Infinity` where the host does not tell. */
export function heapLimit(): number {
  const { process, performance } = globalThis as Host;
  return (known ??=
    process?.getBuiltinModule?.('node:v8')?.getHeapStatistics().heap_size_limit ||
    performance?.memory?.jsHeapSizeLimit ||
    Infinity);
}
