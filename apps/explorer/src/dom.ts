import { grouped } from '../../cli/src/amounts.js';
import type { Cell, Listing } from '../../cli/src/explore/protocol.js';

type Child = Node | string | undefined;

/** Makes an element. A string among its children becomes text: nothing on this page parses HTML. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className !== '') made.className = className;
  fill(made, ...children);
  return made;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...children.filter((child) => child !== undefined));
}

export function button(className: string, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const made = element('button', className, ...children);
  made.addEventListener('click', onClick);
  return made;
}

/** An element of index.html. */
export function part(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no element #${id}`);
  return found;
}

export function valueElement({ type, text, cut }: Cell): HTMLElement {
  const rest =
    cut === undefined ? undefined : element('span', 'cut', `… and ${grouped(cut)} more characters`);
  return element('span', `value ${type}`, text, rest);
}

/** Says how much of a list is not shown, if any. */
export function restOf({ items, total }: Listing<unknown>): Child {
  return total > items.length
    ? element('p', 'cut', `… and ${grouped(total - items.length)} more`)
    : undefined;
}

/** How far a key moves a choice among things in a row. */
export const ARROW_STEPS: Readonly<Partial<Record<string, number>>> = {
  ArrowRight: 1,
  ArrowDown: 1,
  ArrowLeft: -1,
  ArrowUp: -1,
};
