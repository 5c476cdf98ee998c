import { exportSchema } from '@edgewise/core/internal';
import { encodeProperties } from '@edgewise/core/storage';
import { inPieces } from '../export/pieces.js';
import type { Selection } from '../export/selection.js';
import { BACKUP_VERSION, type BackupEnd, type BackupHeader } from './format.js';

export async function* writeBackup(selection: Selection): AsyncGenerator<string, void> {
  const { nextVertexId, nextEdgeId } = selection.reader.header;
  const schema = exportSchema(selection.reader);
  const header: BackupHeader = {
    format: 'edgewise',
    version: BACKUP_VERSION,
    nextVertexId,
    nextEdgeId,
    schema,
  };
  yield `${JSON.stringify(header)}\n`;
  for await (const { ids, labels, properties } of selection.vertices()) {
    yield* inPieces(ids, (id, i) => {
      return `{"vertex":${id},"labels":${JSON.stringify(labels[i])},"properties":${encodeProperties(properties[i])}}\n`;
    });
  }
  for await (const { ids, labels, sources, targets, properties } of selection.edges()) {
    yield* inPieces(ids, (id, i) => {
      const link = `"label":${JSON.stringify(labels[i])},"source":${sources[i]},"target":${targets[i]}`;
      return `{"edge":${id},${link},"properties":${encodeProperties(properties[i])}}\n`;
    });
  }
  yield `${JSON.stringify({ end: selection.taken } satisfies BackupEnd)}\n`;
}
