import { EdgewiseError, type ImportError } from '@edgewise/core';
import { decodeValue, invalidArgument, type Value } from '@edgewise/core/internal';
import { Replica } from '../copy/replica.js';
import { BadElement, expected } from '../elements/element.js';
import { recordMaker } from '../elements/records.js';
import type { InputFile } from '../files/input-file.js';
import type { Preparation, PreparedFile } from '../import/formats.js';
import type { Loader } from '../import/loader.js';
import { asLabels, asObject } from '../json/fields.js';
import { BACKUP_VERSION, type BackupEnd, type BackupHeader } from './format.js';
import { type Line, linesOf } from './lines.js';
import { edgeQueueFor, vertexQueueFor } from './restore-queues.js';

/** Makes sure that a backup is whole before any of it is restored. */
export async function prepareBackup({ file, cancellation }: Preparation): Promise<PreparedFile> {
  let header: BackupHeader | undefined;
  let last: Line | undefined;
  let count = 0;
  for await (const lines of linesOf(file)) {
    if (lines.length === 0) continue;
    header ??= headerOf(file, lines[0]);
    last = lines.at(-1);
    count += lines.length;
    await cancellation.pause();
  }
  if (!header || !last) throw file.error('EMPTY_FILE', 'The file is empty');
  const { end } = (parsed(last) ?? {}) as Partial<BackupEnd>;
  if (!end) throw damaged(file, 'it is cut short, as its last line is missing', last.line);
  const elements = count - 2;
  if (end.vertices + end.edges !== elements) {
    const cause = `it should have ${end.vertices + end.edges} vertices and edges, but has ${elements}`;
    throw damaged(file, cause, last.line);
  }
  const whole = { header, elements };
  return { onlyEdges: false, bringsSchema: true, load: (loader) => restore(file, whole, loader) };
}

function headerOf(file: InputFile, first: Line): BackupHeader {
  const header = parsed(first) as BackupHeader | undefined;
  if (header?.format !== 'edgewise')
    throw file.error('INVALID_FORMAT', 'This line is not the header of an Edgewise backup', first.line);
  if (header.version > BACKUP_VERSION) {
    const message = `The backup has version ${header.version}, and this Edgewise reads up to ${BACKUP_VERSION}`;
    throw file.error('INVALID_FORMAT', `${message}. Upgrade Edgewise to restore it`, first.line);
  }
  if ([header.version, header.nextVertexId, header.nextEdgeId].every(isId)) return header;
  throw damaged(file, 'its header lacks the version or the counters', first.line);
}

function parsed({ text }: Line): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

async function restore(
  file: InputFile,
  { header, elements }: { header: BackupHeader; elements: number },
  loader: Loader,
): Promise<void> {
  if (loader.upserts) throw invalidArgument(`The option upsert needs keys, and ${file.name} is a backup`);
  const replica = new Replica(await loader.writer(), (message) => file.warn(message));
  const add = lineAdder(loader, replica);
  let position = 0;
  try {
    for await (const lines of linesOf(file)) {
      for (const line of lines) {
        if (position++ === 0 || position > elements + 1) continue;
        readLine(file, line, add);
        if (loader.isFull) await loader.flush();
      }
    }
    if (position !== elements + 2) throw damaged(file, 'it has changed while it was read');
    await loader.flush();
  } catch (error) {
    const isOfIds =
      error instanceof EdgewiseError &&
      (error.code === 'VERTEX_NOT_FOUND' || error.code === 'INVALID_ARGUMENT');
    throw isOfIds ? damaged(file, error.message.replace(/^T/, 't')) : error;
  }
  await replica.finish(await loader.writer(), header);
}

function readLine(file: InputFile, { text, line }: Line, add: (item: Value) => void): void {
  try {
    add(decodeValue(text));
  } catch (error) {
    if (!(error instanceof BadElement || error instanceof EdgewiseError)) throw error;
    throw damaged(
      file,
      error instanceof BadElement ? error.message.replace(/^E/, 'e') : 'this line cannot be read',
      line,
    );
  }
}

function lineAdder(loader: Loader, replica: Replica): (json: Value) => void {
  const vertices = loader.queue(vertexQueueFor(replica));
  const edges = loader.queue(edgeQueueFor(replica));
  const recordOf = recordMaker();
  return (json) => {
    const item = asObject(json, 'a vertex or an edge');
    const idAt = (key: string): number => {
      const id = item.get(key);
      if (isId(id)) return id;
      throw expected(`an id as ${key}`, id);
    };
    const record = recordOf(asObject(item.get('properties'), 'the properties'));
    if (item.has('vertex')) {
      vertices.rows.push({ id: idAt('vertex'), labels: [...new Set(asLabels(item.get('labels')))], record });
      return;
    }
    const label = item.get('label');
    if (typeof label !== 'string') throw expected('the label of an edge', label);
    edges.rows.push({ id: idAt('edge'), label, source: idAt('source'), target: idAt('target'), record });
  };
}

function isId(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}

function damaged(file: InputFile, cause: string, line?: number): ImportError {
  return file.error('INVALID_FORMAT', `The backup is damaged: ${cause}`, line);
}
