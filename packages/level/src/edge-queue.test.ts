import { expect, it } from 'vitest';
import { EdgeQueue } from './edge-queue.js';

it('widens for large ids, and gives merged edges again after a rollback to the savepoint', () => {
  const queue = new EdgeQueue();
  queue.push(Uint32Array.of(9, 9, 9, 9, 8, 8, 8, 8));
  queue.drain();
  queue.push(Uint32Array.of(1, 1, 2, 3));
  queue.savepoint();
  queue.push(Float64Array.of(1, 1, 2, 2 ** 53 - 1));
  expect([...queue.drain()]).toEqual([1, 1, 2, 3, 1, 1, 2, 2 ** 53 - 1]);
  queue.push(Uint32Array.of(7, 7, 7, 7));
  expect([...queue.drain()]).toEqual([7, 7, 7, 7]);
  queue.rollbackToSavepoint();
  expect([...queue.drain()]).toEqual([1, 1, 2, 3]);
  expect(queue.size).toBe(0);
});
