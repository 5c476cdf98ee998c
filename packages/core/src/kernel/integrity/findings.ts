import { EdgewiseError } from '../../errors/errors.js';

/** One part of a check reports no more than this. */
const MAX_PROBLEMS = 100;

/** The failures that stored data can cause. Any other says nothing about the graph, and ends the check. */
const DAMAGE: ReadonlySet<string> = new Set([
  'CORRUPTED',
  'INVALID_FORMAT',
  'VERTEX_NOT_FOUND',
  'EDGE_NOT_FOUND',
  'CONSTRAINT_VIOLATION',
]);

export type Report = (problem: string) => void;

/** The reason for a failure that damage has caused. It throws any other failure again. */
export function damageBehind(error: unknown): string {
  if (!(error instanceof Error)) throw error;
  // Code that meets data of an impossible shape fails with errors of the language.
  if (!(error instanceof EdgewiseError) || DAMAGE.has(error.code as string)) return error.message;
  throw error;
}

/** The problems that a check has found. */
export class Findings {
  readonly problems: string[] = [];

  /**
   * Runs one part of a check, and gives its result, or `undefined` if damage has stopped it.
   * @param subject - What it looks at, as the start of a sentence.
   */
  async examine<T>(subject: string, part: (report: Report) => Promise<T>): Promise<T | undefined> {
    let count = 0;
    try {
      return await part((problem) => {
        if (++count <= MAX_PROBLEMS) this.problems.push(problem);
      });
    } catch (error) {
      this.problems.push(`${subject} cannot be read to the end: ${damageBehind(error)}`);
      return undefined;
    } finally {
      if (count > MAX_PROBLEMS) this.problems.push(`${subject}: ${count - MAX_PROBLEMS} more problems`);
    }
  }
}
