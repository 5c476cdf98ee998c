import { ARROW_STEPS, part } from '../dom.js';

const VIEWS = ['graph', 'table', 'plan'] as const;

export type View = (typeof VIEWS)[number];

/** Shows one view of the result at a time. */
export class Tabs {
  /** The view that the user picked last. */
  preferred: View = 'graph';

  constructor() {
    for (const [index, view] of VIEWS.entries()) {
      const tab = part(`${view}-tab`);
      tab.addEventListener('click', () => this.show((this.preferred = view)));
      tab.addEventListener('keydown', ({ key }) => {
        const step = ARROW_STEPS[key];
        if (step === undefined) return;
        const next = part(`${VIEWS.at((index + step) % VIEWS.length)}-tab`);
        next.focus();
        next.click();
      });
    }
    this.show('graph');
  }

  show(shown: View): void {
    for (const view of VIEWS) {
      part(view).hidden = view !== shown;
      part(`${view}-tab`).tabIndex = view === shown ? 0 : -1;
      part(`${view}-tab`).setAttribute('aria-selected', String(view === shown));
    }
  }
}
