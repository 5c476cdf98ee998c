import type { Topic } from '../../kernel/counts.js';
import type { ProcedureDefinition } from './definition.js';

function listOf(name: string, output: string, topic: Topic): ProcedureDefinition {
  return {
    name,
    inputs: [],
    outputs: [{ name: output, type: ['string'] }],
    async *run(_, { reader }) {
      yield [[...(await reader.counts.all(topic)).keys()]];
    },
  };
}

export const BUILTIN_PROCEDURES: readonly ProcedureDefinition[] = [
  listOf('db.labels', 'label', 'vertex'),
  listOf('db.relationshipTypes', 'relationshipType', 'edge'),
  listOf('db.propertyKeys', 'propertyKey', 'key'),
  // Scripts wait with this for indexes that fill in the background. Ours are full once they are created.
  {
    name: 'db.awaitIndexes',
    inputs: [{ name: 'timeOutSeconds', type: ['integer'], default: 300 }],
    outputs: [],
    run: () => [],
  },
];
