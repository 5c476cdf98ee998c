// A backup is JSON lines: a header, the vertices, the edges, and a last line that counts them.
// Properties are written as the stores hold them.

export const BACKUP_VERSION = 1;

export interface BackupHeader {
  readonly format: 'edgewise';
  readonly version: number;
  readonly nextVertexId: number;
  readonly nextEdgeId: number;
  readonly schema: unknown;
}

export interface BackupEnd {
  readonly end: { readonly vertices: number; readonly edges: number };
}
