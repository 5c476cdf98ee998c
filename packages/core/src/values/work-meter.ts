/** Lets a deadline stop work that cannot pause. */
export interface WorkMeter {
  /** Counts steps of about the cost of going through one character or item. It throws if the work is to stop. */
  spend(steps: number): void;
}

/** For work that nothing is to stop. */
export const UNMETERED: WorkMeter = { spend: () => undefined };
