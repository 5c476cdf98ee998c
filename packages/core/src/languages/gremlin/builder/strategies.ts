import type { Bytecode } from './bytecode.js';

/** What `withStrategies()` takes: a change to how every traversal of a source runs. */
export class TraversalStrategy {
  /** Its name, as Gremlin text spells it. */
  readonly name: string;
  /** Its settings. */
  readonly configuration: object;

  constructor(name: string, configuration: object = {}) {
    this.name = name;
    this.configuration = configuration;
  }
}

/** Refuses a traversal that has a step that writes. */
export class ReadOnlyStrategy extends TraversalStrategy {
  constructor() {
    super('ReadOnlyStrategy');
  }
}

/** Makes a `by()` that finds nothing give null, rather than drop its traverser. */
export class ProductiveByStrategy extends TraversalStrategy {
  constructor() {
    super('ProductiveByStrategy');
  }
}

/**
 * Shows only the vertices and edges that pass some filters.
 *
 * @example
 * ```ts
 * const adults = db.g.withStrategies(new SubgraphStrategy({ vertices: __.has('age', P.gte(18)) }));
 * ```
 */
export class SubgraphStrategy extends TraversalStrategy {
  constructor(configuration: {
    /** The filter of vertices. */
    readonly vertices?: Bytecode;
    /** The filter of edges. */
    readonly edges?: Bytecode;
    /** The filter of the properties of vertices. */
    readonly vertexProperties?: Bytecode;
    /** Whether both ends of an edge must pass too. Default: true. */
    readonly checkAdjacentVertices?: boolean;
  }) {
    super('SubgraphStrategy', configuration);
  }
}

/** Marks new elements with a partition, and shows only the elements of some partitions. */
export class PartitionStrategy extends TraversalStrategy {
  constructor(configuration: {
    /** The property that holds an element's partition. */
    readonly partitionKey: string;
    /** The partition of new elements. */
    readonly writePartition?: string;
    /** The partitions that are seen. Default: none. */
    readonly readPartitions?: readonly string[];
  }) {
    super('PartitionStrategy', configuration);
  }
}

/** Makes `coin()`, `sample()` and `Order.shuffle` repeatable. */
export class SeedStrategy extends TraversalStrategy {
  constructor(configuration: {
    /** Any integer. */
    readonly seed: number | bigint;
  }) {
    super('SeedStrategy', configuration);
  }
}
