import { andThen } from '../../runtime/maybe-promise.js';
import type { EdgeEnds } from '../../storage/contract.js';
import { EdgeRef, type PathRef, VertexRef } from '../../values/references.js';
import type { Value, ValueMap, ValueType } from '../../values/value.js';
import type { FunctionDefinition, GraphFunction, ScalarFunction } from './definition.js';
import { asMaps, mapElements, readEnds, readLabels } from './element-access.js';

const ELEMENT: readonly ValueType[] = ['vertex', 'edge'];

function ofEdge(name: string, returns: ValueType, pick: (ends: EdgeEnds) => Value): GraphFunction {
  return {
    kind: 'graph',
    name,
    parameters: [['edge']],
    returns: [returns],
    apply: ([edges], _, context) =>
      mapElements(
        edges,
        (_kind, ids) => andThen(readEnds(context, ids), (ends) => ends.map(pick)),
        () => null,
      ),
  };
}

function ofPath(
  name: string,
  returns: ValueType,
  pick: (path: PathRef) => Value,
  intrinsic?: ScalarFunction['intrinsic'],
): ScalarFunction {
  return {
    kind: 'scalar',
    name,
    parameters: [['path']],
    returns: [returns],
    intrinsic,
    apply: ([path]) => pick(path as PathRef),
  };
}

/** The functions of vertices, edges and paths. */
export const GRAPH_FUNCTIONS: readonly FunctionDefinition[] = [
  {
    kind: 'scalar',
    name: 'id',
    parameters: [ELEMENT],
    returns: ['integer'],
    intrinsic: 'elementId',
    apply: ([element]) => (element as VertexRef | EdgeRef).id,
  },
  {
    kind: 'scalar',
    name: 'elementId',
    parameters: [ELEMENT],
    returns: ['string'],
    intrinsic: 'elementId',
    apply: ([element]) => String((element as VertexRef | EdgeRef).id),
  },
  {
    kind: 'graph',
    name: 'labels',
    parameters: [['vertex']],
    returns: ['list'],
    apply: ([vertices], _, context) =>
      mapElements(
        vertices,
        (kind, ids) => readLabels(context, kind, ids),
        () => null,
      ),
  },
  {
    kind: 'graph',
    name: 'properties',
    parameters: [[...ELEMENT, 'map']],
    returns: ['map'],
    apply: ([subjects], _, context) => asMaps(context, subjects),
  },
  {
    kind: 'graph',
    name: 'keys',
    parameters: [[...ELEMENT, 'map']],
    returns: ['list'],
    apply: ([subjects], _, context) =>
      andThen(asMaps(context, subjects), (maps) => maps.map((map) => map && [...(map as ValueMap).keys()])),
  },
  ofEdge('type', 'string', ({ label }) => label),
  ofEdge('startNode', 'vertex', ({ source }) => new VertexRef(source)),
  ofEdge('endNode', 'vertex', ({ target }) => new VertexRef(target)),
  ofPath('nodes', 'list', ({ vertices }) => vertices.map((id) => new VertexRef(id)), 'pathVertices'),
  ofPath('relationships', 'list', ({ edges }) => edges.map((id) => new EdgeRef(id)), 'pathEdges'),
  ofPath('length', 'integer', ({ edges }) => edges.length),
];
