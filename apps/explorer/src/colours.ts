import { element } from './dom.js';

/** Each can be told from the others, and stands out on both backgrounds. */
const PALETTE = [
  '#6e72f2',
  '#14b8a6',
  '#f59e0b',
  '#ec5f9b',
  '#38a9f0',
  '#84bd2c',
  '#ef6351',
  '#b06cf0',
  '#b98a5e',
  '#3f8f6b',
];
const UNLABELLED = '#8b93a7';

const colours = new Map([['', UNLABELLED]]);

/** A label keeps its colour for as long as the page is open. */
export function colourOf(label: string): string {
  const colour = colours.get(label) ?? PALETTE[(colours.size - 1) % PALETTE.length];
  colours.set(label, colour);
  return colour;
}

export function dotOf(label: string): HTMLElement {
  const dot = element('span', 'dot');
  dot.style.background = colourOf(label);
  return dot;
}
