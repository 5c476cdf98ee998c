import { Profile } from '../../../engine/execution/profile.js';
import type { Step } from '../tree/step.js';
import type { Push, StepOperator } from './stage.js';

/** Counts the traversers that each step gives, and the time that is spent in it alone. */
export class StepProfile extends Profile<Step> {
  around(step: Step, operator: StepOperator): StepOperator {
    return (emit, frame) => {
      const counting: Push = (batch) => {
        for (const { bulk } of batch) this.of(step).rows += bulk;
        return emit(batch);
      };
      const { push, end } = operator(counting, frame);
      return {
        push: (batch) => this.within(step, () => push(batch)),
        end: end && (() => this.within(step, end)),
      };
    };
  }
}
