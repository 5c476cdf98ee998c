import {
  BOOLEAN,
  checkOptions,
  type IndexKind,
  invalidArgument,
  OBJECT,
  oneOf,
  type PluginIndex,
  STRING,
} from '@edgewise/core/internal';
import { wholeRule } from '../matches.js';

/** How far apart two vectors are: 1 minus their cosine, the length of their difference, or 1 minus their inner product. */
export type Metric = 'cosine' | 'euclidean' | 'innerProduct';

/** How an index holds each coordinate. Distances are always measured on the stored vectors. */
export type Quantization = 'f32' | 'f16' | 'int8' | 'binary';

/** The settings of a vector index. */
export interface VectorSettings {
  /** The length of every vector. Default: that of the first one. */
  readonly dimensions?: number;
  /** Default: `'cosine'`. */
  readonly metric?: Metric;
  /** Default: `'f32'`. The others take less memory, and find a little less. */
  readonly quantization?: Quantization;
  /** How many links each vector has in the HNSW graph. Default: 16. */
  readonly connections?: number;
  /** How many candidates are weighed when a vector is added. Default: 128. */
  readonly buildBeamWidth?: number;
  /** How many candidates a search weighs. Default: 64. */
  readonly beamWidth?: number;
}

export type Settings = VectorSettings & Required<Omit<VectorSettings, 'dimensions'>>;

const DEFAULTS: Settings = {
  metric: 'cosine',
  quantization: 'f32',
  connections: 16,
  buildBeamWidth: 128,
  beamWidth: 64,
};

export const SETTING_RULES = {
  dimensions: wholeRule(1, 65_536),
  metric: oneOf('cosine', 'euclidean', 'innerProduct'),
  quantization: oneOf('f32', 'f16', 'int8', 'binary'),
  connections: wholeRule(2, 512),
  buildBeamWidth: wholeRule(1, 65_536),
  beamWidth: wholeRule(1, 65_536),
};

/** What Neo4j takes in `indexConfig`. */
const CONFIG_RULES = {
  'vector.dimensions': SETTING_RULES.dimensions,
  'vector.similarity_function': STRING,
  'vector.quantization.enabled': BOOLEAN,
  'vector.hnsw.m': SETTING_RULES.connections,
  'vector.hnsw.ef_construction': SETTING_RULES.buildBeamWidth,
};

export const prepareVectorIndex: NonNullable<IndexKind['prepare']> = ({ keys, options }) => {
  if (keys.length !== 1) throw invalidArgument(`A vector index is for one property, not ${keys.length}`);
  const owner = 'a vector index';
  const { indexConfig, indexProvider, ...own } = options;
  checkOptions({ indexConfig, indexProvider }, { indexConfig: OBJECT, indexProvider: STRING }, owner);
  const config = checkOptions(
    indexConfig as Record<string, unknown> | undefined,
    CONFIG_RULES,
    'indexConfig',
  );
  const settings = {
    dimensions: config['vector.dimensions'],
    metric: (config['vector.similarity_function'] as string | undefined)?.toLowerCase(),
    quantization: config['vector.quantization.enabled'] ? 'int8' : undefined,
    connections: config['vector.hnsw.m'],
    buildBeamWidth: config['vector.hnsw.ef_construction'],
    ...own,
  };
  return { ...DEFAULTS, ...checkOptions(settings as VectorSettings, SETTING_RULES, owner) };
};

export function settingsOf({ options }: PluginIndex): Settings {
  return options as unknown as Settings;
}
