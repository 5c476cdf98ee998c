import { part } from './dom.js';

/** The colours of the picture, which a canvas cannot take from the style sheet. */
const INKS = {
  light: { paper: '#ffffff', text: '#1c2030', faint: '#667085', edge: '#b4bbcc', dimmed: '#e2e5ee' },
  dark: { paper: '#161922', text: '#e6e8f0', faint: '#969eb3', edge: '#4d556c', dimmed: '#2b3141' },
};

const prefersDark = matchMedia('(prefers-color-scheme: dark)');
let chosen: keyof typeof INKS | undefined;

export function ink(): (typeof INKS)['light'] {
  return INKS[chosen ?? (prefersDark.matches ? 'dark' : 'light')];
}

/** The page follows the system until its button is pressed. */
export function watchTheme(onChange: () => void): void {
  prefersDark.addEventListener('change', onChange);
  part('theme').addEventListener('click', () => {
    chosen = ink() === INKS.dark ? 'light' : 'dark';
    document.documentElement.style.colorScheme = chosen;
    onChange();
  });
}
