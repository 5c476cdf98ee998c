import { Adjacency } from './adjacency.js';
import { Keyspace } from './keyspace.js';
import { LabelIndex } from './label-index.js';
import { RecordTable } from './record-table.js';

/** One version of a graph. */
export class Tables {
  /** A vertex's labels are the keys of its record here, which has no values. */
  readonly vertices: RecordTable;
  /** An edge's record has its label as its one key, and its source and target as the values. */
  readonly edges: RecordTable;
  readonly properties: { readonly vertex: RecordTable; readonly edge: RecordTable };
  readonly labels: { readonly vertex: LabelIndex; readonly edge: LabelIndex };
  readonly adjacency: { readonly out: Adjacency; readonly in: Adjacency };
  readonly keyspace: Keyspace;

  /** Makes an empty graph, or in constant time a version that starts out as `base` is. */
  constructor(base?: Tables) {
    this.vertices = base?.vertices.fork() ?? new RecordTable();
    this.edges = base?.edges.fork() ?? new RecordTable();
    this.properties = {
      vertex: base?.properties.vertex.fork() ?? new RecordTable(),
      edge: base?.properties.edge.fork() ?? new RecordTable(),
    };
    this.labels = {
      vertex: base?.labels.vertex.fork() ?? new LabelIndex(),
      edge: base?.labels.edge.fork() ?? new LabelIndex(),
    };
    this.adjacency = {
      out: base?.adjacency.out.fork() ?? new Adjacency('out'),
      in: base?.adjacency.in.fork() ?? new Adjacency('in'),
    };
    this.keyspace = base?.keyspace.fork() ?? new Keyspace();
  }
}
