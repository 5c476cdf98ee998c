import { counted, duration, grouped } from '../../cli/src/amounts.js';
import type { Answer, Ask, ElementId } from '../../cli/src/explore/protocol.js';
import { asksForPlan, withoutLead } from '../../cli/src/language/language-of.js';
import { part } from './dom.js';
import { Editor } from './editor/editor.js';
import { hideInspector, showInspector } from './panels/inspector.js';
import { showPlan } from './panels/plan.js';
import { type Example, showSchema } from './panels/schema.js';
import { showTable } from './panels/table.js';
import { Tabs, type View } from './panels/tabs.js';
import type { Gestures } from './picture/canvas.js';
import { PictureView } from './picture/picture-view.js';
import { watchTheme } from './theme.js';

const FIRST_QUERY = 'MATCH (a)\nOPTIONAL MATCH (a)-[e]->(b)\nRETURN a, e, b LIMIT 200';

export interface PageOptions {
  readonly ask: Ask;
  /** What the header calls the graph. Default: its backend and location. */
  readonly title?: string;
  readonly examples?: readonly Example[];
}

/** Ties the editor, the views of a result and the side bar to a graph. */
export class Page implements Gestures {
  readonly #options: PageOptions;
  readonly #editor = new Editor(() => void this.#run());
  readonly #tabs = new Tabs();
  readonly #picture = new PictureView(this);
  /** How many edges of each vertex in the picture have been fetched. */
  readonly #reached = new Map<number, number>();
  #running: AbortController | undefined;
  #answer: Answer | undefined;
  #selected: ElementId | undefined;
  #overviewText = '';

  constructor(options: PageOptions) {
    this.#options = options;
    watchTheme(() => this.#picture.repaint());
    part('run').addEventListener('click', () => (this.#running ? this.#running.abort() : void this.#run()));
    addEventListener('keydown', ({ key, defaultPrevented }) => {
      if (key !== 'Escape' || defaultPrevented) return;
      if (this.#running) this.#running.abort();
      else this.select(undefined);
    });
  }

  async start(): Promise<void> {
    this.#editor.focus();
    await this.#showOverview().catch(showError);
    if (this.#editor.text === '') await this.#run(FIRST_QUERY);
  }

  select(element: ElementId | undefined): void {
    this.#selected = element;
    part('error').textContent = '';
    this.#picture.select(element);
    if (element) this.#inspect(element).catch(showError);
    else hideInspector();
  }

  expand(id: number): void {
    if (this.#picture.isFull) return showNotice('The picture is full. Run a narrower query to go on.');
    this.#expand(id).catch(showError);
  }

  async #inspect(element: ElementId): Promise<void> {
    const inspection = await this.#options.ask('inspect', element);
    if (this.#selected === element) showInspector(element, inspection, this);
  }

  async #expand(id: number): Promise<void> {
    const answer = this.#answer;
    const { picture, reached, degree } = await this.#options.ask('expand', {
      id,
      skip: this.#reached.get(id) ?? 0,
    });
    if (answer !== this.#answer) return;
    this.#reached.set(id, reached);
    this.#tabs.show('graph');
    this.#picture.addAround(id, picture);
    const rest =
      degree &&
      `Showing ${grouped(reached)} of this vertex's ${grouped(degree)} edges. Expand it again for more.`;
    showNotice(...noticesOf(answer), ...(rest ? [rest] : []));
  }

  async #run(replacement?: string): Promise<void> {
    if (replacement !== undefined) this.#editor.text = replacement;
    const { text } = this.#editor;
    if (withoutLead(text) === '') return;
    this.#running?.abort();
    const running = new AbortController();
    this.#setRunning(running);
    part('error').textContent = '';
    part('status').textContent = 'Running…';
    try {
      const answer = await this.#options.ask('query', { text }, running.signal);
      if (this.#running !== running) return;
      this.#show(answer, asksForPlan(text));
      this.#showOverview().catch(showError);
    } catch (error) {
      if (this.#running !== running) return;
      part('status').textContent = running.signal.aborted ? 'Stopped' : 'Failed';
      if (!running.signal.aborted) showError(error);
    } finally {
      if (this.#running === running) this.#setRunning(undefined);
    }
  }

  #setRunning(running: AbortController | undefined): void {
    this.#running = running;
    part('run').textContent = running ? 'Stop' : 'Run';
    document.body.classList.toggle('is-running', running !== undefined);
  }

  #show(answer: Answer, isPlanWanted: boolean): void {
    const { columns, rows, isPartial, changes, milliseconds } = answer;
    this.#answer = answer;
    this.#reached.clear();
    this.select(undefined);
    this.#picture.show(answer.picture);
    showTable(answer, (element) => this.select(element));
    showPlan(answer.plan);
    showNotice(...noticesOf(answer));
    this.#tabs.show(isPlanWanted ? 'plan' : this.#bestView());
    const count = `${isPartial ? 'First ' : ''}${counted(rows.length, 'row')}`;
    const facts = [columns.length > 0 ? count : '', changes, duration(milliseconds)];
    part('status').textContent = facts.filter(Boolean).join(' · ');
  }

  #bestView(): View {
    const { preferred } = this.#tabs;
    return preferred !== 'table' && this.#picture.hasSomethingToShow ? 'graph' : 'table';
  }

  async #showOverview(): Promise<void> {
    const { ask, title, examples = [] } = this.#options;
    const overview = await ask('overview', {});
    // Drawing it anew would take the keyboard's place in it away.
    const text = JSON.stringify(overview);
    if (text === this.#overviewText) return;
    this.#overviewText = text;
    const source = title ?? [overview.backend, overview.location].filter(Boolean).join(' · ');
    document.title = `${source} – Edgewise`;
    part('source').textContent = source;
    part('access').textContent = overview.isWritable ? 'Writable' : 'Read-only';
    part('access').hidden = false;
    this.#editor.learnNames(overview);
    showSchema(overview, examples, (query) => void this.#run(query));
  }
}

function noticesOf(answer: Answer | undefined): string[] {
  if (!answer) return [];
  const { rows, isPartial, picture, warnings } = answer;
  const drawn = `${counted(picture.vertices.length, 'vertex', 'vertices')} and ${counted(picture.edges.length, 'edge')}`;
  return [
    ...(isPartial ? [`Showing only the first ${counted(rows.length, 'row')}. The query has more.`] : []),
    ...(picture.isPartial ? [`The picture shows only the first ${drawn}.`] : []),
    ...warnings.slice(0, 1),
    ...(warnings.length > 1 ? ['There are more warnings.'] : []),
  ];
}

function showNotice(...sentences: string[]): void {
  part('notice').textContent = sentences.join(' ');
}

function showError(error: unknown): void {
  part('error').textContent = error instanceof Error ? error.message : String(error);
}
