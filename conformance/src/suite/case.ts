import type { Backend } from '@edgewise/core/storage';
import type { Place } from './harness/place.js';

/** The kinds of backend that a case can be limited to, each with the reason why others skip it. */
export const NEEDS = {
  persistent: {
    isMet: ({ capabilities }) => capabilities.persistent,
    reason: 'it does not declare the capability "persistent"',
  },
  shared: {
    isMet: ({ capabilities }) => capabilities.shared,
    reason: 'it does not declare the capability "shared"',
  },
  exclusive: {
    isMet: ({ capabilities }) => capabilities.persistent && !capabilities.shared,
    reason: 'only a persistent backend that is not shared must refuse a second opener',
  },
  paths: {
    isMet: (backend) => backend.at !== undefined,
    reason: 'it lacks the optional method at()',
  },
} satisfies Record<string, { isMet(backend: Backend): boolean; reason: string }>;

/** One test. It gets a fresh place, and need not close what it opens there. */
export interface Case {
  readonly name: string;
  readonly needs?: keyof typeof NEEDS;
  run(place: Place): Promise<void>;
}
