import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
  closeCompletion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { EditorView, keymap, placeholder } from '@codemirror/view';
import type { Overview } from '../../../cli/src/explore/protocol.js';
import { complete, NO_NAMES } from '../../../cli/src/language/completion.js';
import { languageOf } from '../../../cli/src/language/language-of.js';
import { part } from '../dom.js';
import { SYNTAX } from './syntax.js';

const THEME = EditorView.theme({
  '&': { maxHeight: '32vh' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--mono)', fontSize: '13.5px', lineHeight: '1.6' },
  '.cm-content': { minHeight: '94px', padding: '14px 0', caretColor: 'var(--text)' },
  '.cm-line': { padding: '0 16px' },
  '.cm-placeholder': { color: 'var(--faint)' },
  '&.cm-focused .cm-matchingBracket': { background: 'var(--accent-wash)' },
  '.cm-tooltip': {
    background: 'var(--paper)',
    border: '1px solid var(--line)',
    borderRadius: '8px',
    boxShadow: 'var(--shadow)',
    overflow: 'hidden',
  },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': { fontFamily: 'var(--mono)' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { padding: '4px 12px' },
  '.cm-tooltip-autocomplete ul li[aria-selected]': { background: 'var(--accent-wash)', color: 'var(--text)' },
});

/** The query editor. */
export class Editor {
  readonly #view: EditorView;
  #names = NO_NAMES;
  #quoted = new Map<string, string>();

  constructor(onRun: () => void) {
    // In a shadow root CodeMirror needs no inline style element, which the content security policy forbids.
    const root = part('editor').attachShadow({ mode: 'open' });
    const run = (view: EditorView): boolean => {
      closeCompletion(view);
      onRun();
      return true;
    };
    this.#view = new EditorView({
      root,
      parent: root,
      extensions: [
        keymap.of([
          { key: 'Mod-Enter', run },
          { key: 'Tab', run: acceptCompletion },
          ...closeBracketsKeymap,
          ...defaultKeymap,
          ...historyKeymap,
        ]),
        history(),
        closeBrackets(),
        bracketMatching(),
        autocompletion({ override: [(context) => this.#complete(context)], icons: false }),
        placeholder('MATCH (n) RETURN n LIMIT 25, or g.V().limit(25)'),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ 'aria-label': 'Query' }),
        EditorView.updateListener.of(() => this.#nameLanguage()),
        SYNTAX,
        THEME,
      ],
    });
    if (/Mac|iP/.test(navigator.platform)) part('shortcut').textContent = '⌘ ↵';
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  set text(text: string) {
    this.#view.dispatch({
      changes: { from: 0, to: this.#view.state.doc.length, insert: text },
      selection: { anchor: this.#view.state.toText(text).length },
      annotations: isolateHistory.of('full'),
    });
  }

  focus(): void {
    this.#view.focus();
  }

  learnNames({ vertexLabels, edgeLabels, keys }: Overview): void {
    const lists = [vertexLabels.items, edgeLabels.items, keys.items];
    const names = lists.map((list) => list.map(({ name }) => name));
    this.#names = { vertexLabels: names[0], edgeLabels: names[1], keys: names[2] };
    this.#quoted = new Map(lists.flat().map(({ name, quoted }) => [name, quoted]));
  }

  #nameLanguage(): void {
    part('language').textContent = languageOf(this.text) === 'gremlin' ? 'Gremlin' : 'openCypher';
  }

  #complete({ state, pos, explicit }: CompletionContext): CompletionResult | null {
    const before = state.sliceDoc(0, pos);
    const { word, options } = complete(before, this.#names, (name) => this.#quoted.get(name) ?? name);
    // Enter takes an offer, so none is made unasked for what may be a short variable or a finished word.
    const isWanted = (word.length > 2 || /[:.'"]\w*$/.test(before.slice(-3))) && !options.includes(word);
    if (!explicit && !isWanted) return null;
    return { from: pos - word.length, options: options.map((label) => ({ label })), filter: false };
  }
}
