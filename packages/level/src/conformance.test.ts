import { runConformance } from '@edgewise/conformance';
import { describe, it } from 'vitest';
import { temporaryFolders } from '../test/folders.js';
import { level } from './level.js';

const freshFolder = temporaryFolders();

describe('level', () => {
  runConformance({ backend: () => level(freshFolder()), runner: { describe, it } });
});

describe('level, spilling at nearly every write', () => {
  runConformance({ backend: () => level(freshFolder(), { spillSize: 512 }), runner: { describe, it } });
});
