import type { Graph } from '@edgewise/core';

/** A graph that was opened for queries across graphs, and is closed when the last of them ends. */
interface Borrowed {
  readonly graph: Graph;
  users: number;
  readonly closed: Promise<void>;
  readonly end: () => void;
}

/** The open graphs of a directory. LevelDB allows one opener, so queries share what is open. */
export class Handles {
  readonly #given = new Map<string, Graph[]>();
  readonly #borrowed = new Map<string, Borrowed>();

  /** Remembers a graph that the program has been given. */
  add(name: string, graph: Graph): Graph {
    this.#given.set(name, [...this.#open(name), graph]);
    return graph;
  }

  /** Gives an open graph, and the function to call when it is no longer needed. */
  async borrow(
    name: string,
    open: () => Promise<Graph>,
  ): Promise<{ graph: Graph; release: () => Promise<void> }> {
    const [given] = this.#open(name);
    if (given) return { graph: given, release: () => Promise.resolve() };
    if (this.#borrowed.get(name)?.users === 0) await this.returned(name);
    const entry = this.#borrowed.get(name) ?? this.#register(name, await open());
    entry.users++;
    const release = async (): Promise<void> => {
      if (--entry.users === 0) await entry.graph.close().finally(entry.end);
    };
    return { graph: entry.graph, release };
  }

  /** Waits until no query has a graph open. */
  async returned(name: string): Promise<void> {
    await this.#borrowed.get(name)?.closed;
  }

  /** Closes a graph wherever it is open, or all of them. */
  async close(names: readonly string[] = [...this.#given.keys(), ...this.#borrowed.keys()]): Promise<void> {
    const closing = names.flatMap((name) => [
      ...(this.#given.get(name) ?? []).map((graph) => graph.close()),
      this.returned(name),
    ]);
    for (const name of names) this.#given.delete(name);
    await Promise.all(closing);
  }

  #open(name: string): Graph[] {
    return this.#given.get(name)?.filter(({ isOpen }) => isOpen) ?? [];
  }

  #register(name: string, graph: Graph): Borrowed {
    let settle = (): void => undefined;
    const closed = new Promise<void>((resolve) => (settle = resolve));
    const end = (): void => {
      this.#borrowed.delete(name);
      settle();
    };
    const entry = { graph, users: 0, closed, end };
    this.#borrowed.set(name, entry);
    return entry;
  }
}
