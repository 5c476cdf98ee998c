import { SaxesParser } from 'saxes';
import { elementsOrFault, type FileElement } from '../elements/element.js';
import type { InputFile } from '../files/input-file.js';
import { type ImportLimits, pastLimit } from '../files/limits.js';
import { type Draft, elementOf } from './drafts.js';
import { type Attributes, type Key, keyOf, OUR_PREFIX } from './keys.js';

/** What to do when an open tag closes. */
type Closer = (() => void) | undefined;

/** The text of a `<data>` or a `<default>` that is open. */
interface Content {
  readonly isDrawing: boolean;
  text: string;
  isListening: boolean;
}

/** Turns the chunks of a GraphML file into elements. Tags are known by their local names, in any namespace. */
export class GraphMlParser {
  readonly #file: InputFile;
  readonly #xml = new SaxesParser({ xmlns: false });
  readonly #keys: Map<string, Key>;
  readonly #open: Closer[] = [];
  readonly #drafts: Draft[] = [];
  #withDefaults: Key[];
  #key: Key | undefined;
  #content: Content | undefined;
  #elements: FileElement[] = [];
  #isOurs = false;
  #lastTagAt = 0;
  #hasStarted = false;

  /** @param keys - Filled as keys are met. An earlier pass may have filled it, for a file that has them last. */
  constructor(file: InputFile, keys: Map<string, Key>) {
    this.#file = file;
    this.#keys = keys;
    this.#withDefaults = this.#keysWithDefaults();
    const xml = this.#xml;
    xml.on('error', ({ message }) =>
      this.#fail(`This is not well-formed XML: ${message.replace(/^\d+:\d+: /, '')}`),
    );
    xml.on('doctype', (text) => {
      if (text.includes('<!ENTITY')) this.#fail('The file declares XML entities, which are never expanded');
    });
    xml.on('opentag', ({ name, attributes }) => this.#openTag(name.slice(name.indexOf(':') + 1), attributes));
    xml.on('closetag', () => {
      this.#checkLength();
      this.#lastTagAt = xml.position;
      this.#open.pop()?.();
    });
    xml.on('text', (text) => this.#addText(text));
    xml.on('cdata', (text) => this.#addText(text));
  }

  /** Gives the elements that a chunk completes. No chunk means the end. */
  write(chunk?: string): FileElement[] {
    // XML allows nothing before its declaration, but templates and editors leave blank lines there.
    if (chunk === undefined) this.#xml.close();
    else this.#xml.write(this.#hasStarted ? chunk : chunk.replace(/^(\s+)(<\?xml\s[^>]*>)/, '$2$1'));
    if (chunk !== undefined) this.#checkLength();
    this.#hasStarted = true;
    return this.#elements.splice(0);
  }

  #openTag(tag: string, attributes: Attributes): void {
    const { depth } = this.#file.limits;
    this.#checkLength();
    this.#lastTagAt = this.#xml.position;
    if (this.#open.length >= depth) this.#refuse('depth', `The XML is nested more than ${depth} deep`);
    if (this.#open.length === 0) {
      if (tag !== 'graphml') this.#fail(`This XML is not GraphML: its root is <${tag}>`);
      this.#isOurs = attributes[`${OUR_PREFIX}:export`] !== undefined;
    }
    this.#open.push(this.#content ? this.#enterContent(tag, this.#content) : this.#enter(tag, attributes));
  }

  #enter(tag: string, attributes: Attributes): Closer {
    switch (tag) {
      case 'key':
        return this.#enterKey(attributes);
      case 'default': {
        const key = this.#key;
        return key && this.#collect(key, (text) => (key.fallback = key.isDrawing ? undefined : text));
      }
      case 'node':
      case 'edge':
        return this.#enterElement(tag, attributes);
      case 'data':
        return this.#enterData(attributes.key ?? '');
      case 'hyperedge': {
        const message = 'A hyperedge cannot be imported: an edge has two ends';
        this.#elements.push({ kind: 'fault', code: 'INVALID_ROW', message, line: this.#xml.line });
        return this.#skip();
      }
      case 'port':
        this.#file.warn('Ports are passed over, and their edges join the nodes themselves');
        return this.#skip();
      case 'graph':
        if (this.#drafts.length > 0)
          this.#file.warn('Nested graphs are flattened: their nodes join the outer graph');
        return this.#enterGraph();
      default:
        return undefined;
    }
  }

  #enterKey(attributes: Attributes): Closer {
    const key = (this.#key = keyOf(attributes));
    // Some writers use one id for a key of nodes and a key of edges.
    this.#keys.set(`${key.domain} ${attributes.id}`, key);
    return () => {
      this.#key = undefined;
      if (key.fallback !== undefined) this.#withDefaults = this.#keysWithDefaults();
    };
  }

  /** The data of a nested graph is not that of the node around it. */
  #enterGraph(): Closer {
    const outer = this.#drafts.splice(0);
    return () => void this.#drafts.push(...outer);
  }

  #enterElement(tag: Draft['tag'], attributes: Attributes): Closer {
    const draft: Draft = { tag, line: this.#xml.line, attributes, data: new Map(), size: 0 };
    this.#drafts.push(draft);
    return () => {
      this.#drafts.pop();
      this.#elements.push(
        ...elementsOrFault(draft.line, () => [elementOf(draft, this.#withDefaults, this.#isOurs)]),
      );
    };
  }

  #enterData(id: string): Closer {
    const draft = this.#drafts.at(-1);
    const key = this.#keyFor(draft?.tag ?? 'graph', id);
    return this.#collect(key, (text) => {
      const { rowSize } = this.#file.limits;
      if (!draft) {
        if (!key.isDrawing && text.trim() !== '')
          this.#file.warn(`The graph's own data, ${key.name}, is passed over`);
      } else if ((draft.size += text.length) > rowSize) {
        this.#refuse('rowSize', `This <${draft.tag}> has more than ${rowSize} characters`);
      } else if (key.isDrawing) {
        draft.caption ||= text.trim();
      } else if (draft.data.get(key)?.push(text)) {
        this.#file.warn(
          `Where an element has the data ${key.name} several times, its values become one list`,
        );
      } else {
        draft.data.set(key, [text]);
      }
    });
  }

  /** A key that is not declared holds text. */
  #keyFor(tag: string, id: string): Key {
    for (const domain of [tag, 'all', 'node', 'edge', 'graph', 'graphml']) {
      const key = this.#keys.get(`${domain} ${id}`);
      if (key) return key;
    }
    return keyOf({ id });
  }

  #collect({ isDrawing }: Key, use: (text: string) => void): Closer {
    const content = (this.#content = { isDrawing, text: '', isListening: !isDrawing });
    return () => {
      this.#content = undefined;
      use(content.text);
    };
  }

  #skip(): Closer {
    this.#content = { isDrawing: false, text: '', isListening: false };
    return () => (this.#content = undefined);
  }

  /** Of a drawing, the first label that has text is kept. */
  #enterContent(tag: string, content: Content): Closer {
    if (!content.isDrawing || !/^(?:Node|Edge)Label$|^Label\.Text$/.test(tag) || content.text.trim() !== '')
      return undefined;
    content.isListening = true;
    return () => (content.isListening = false);
  }

  #addText(text: string): void {
    if (!this.#content?.isListening) return;
    this.#content.text += text;
    this.#checkLength(this.#content.text.length);
  }

  /** The parser holds all that lies between two tags. */
  #checkLength(length = this.#xml.position - this.#lastTagAt): void {
    const { fieldSize } = this.#file.limits;
    if (length > fieldSize)
      this.#refuse(
        'fieldSize',
        `A text or a tag has more than ${fieldSize} characters, or a quote is not closed`,
      );
  }

  #keysWithDefaults(): Key[] {
    return [...this.#keys.values()].filter(({ fallback }) => fallback !== undefined);
  }

  #refuse(limit: keyof ImportLimits, what: string): never {
    throw pastLimit(limit, what, { file: this.#file.name, line: this.#xml.line, column: this.#xml.column });
  }

  #fail(message: string): never {
    throw this.#file.error(
      'INVALID_FORMAT',
      message.replace(/\.$/, ''),
      this.#xml.line,
      this.#xml.column || 1,
    );
  }
}
