import { open } from '@edgewise/node';
import { onTestFinished } from 'vitest';

export async function openGraph(...args: Parameters<typeof open>) {
  const db = await open(...args);
  onTestFinished(() => db.close());
  return db;
}

/** Draws vectors of 20 coordinates around a point that is far from the origin. */
export function vectorSource(seed: number) {
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  return () => new Float32Array(20).map((_, i) => 100 * (random() - 0.5) + 4 * i);
}

export const addVectors = (db: Pick<Awaited<ReturnType<typeof open>>, 'query'>, vectors: Float32Array[]) =>
  db.query(
    'UNWIND range(0, size($vectors) - 1) AS i CREATE (:Item {v: $vectors[i], group: i % 100, half: i % 2})',
    { vectors },
  );

export const idsOf = (matches: { vertex: { id: number } }[]) => matches.map(({ vertex }) => vertex.id);
