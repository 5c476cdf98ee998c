import { grouped } from '../../../cli/src/amounts.js';
import type { ElementId, Inspection } from '../../../cli/src/explore/protocol.js';
import { dotOf } from '../colours.js';
import { button, element, fill, part, restOf, valueElement } from '../dom.js';
import type { Gestures } from '../picture/canvas.js';

export function showInspector({ kind, id }: ElementId, inspection: Inspection, gestures: Gestures): void {
  const { labels, properties, degree, ends } = inspection;
  const close = button('icon', () => gestures.select(undefined), '×');
  close.setAttribute('aria-label', 'Close the inspector');
  const chips = labels.map((label) =>
    element('li', 'chip', kind === 'vertex' ? dotOf(label) : undefined, element('span', 'name', label)),
  );
  const entries = properties.items.flatMap(([key, value]) => [
    element('dt', '', key),
    element('dd', '', valueElement(value)),
  ]);
  const linkTo = (end: number): HTMLElement =>
    button('', () => gestures.select({ kind: 'vertex', id: end }), `Vertex ${end}`);
  fill(
    part('inspector'),
    element(
      'div',
      'heading',
      element('h2', '', kind === 'vertex' ? 'Vertex ' : 'Edge ', element('span', 'count', String(id))),
      close,
    ),
    element('ul', 'chips', ...chips),
    entries.length > 0 ? element('dl', '', ...entries) : element('p', 'cut', 'No properties'),
    restOf(properties),
    degree &&
      element(
        'footer',
        '',
        `${grouped(degree.out)} out, ${grouped(degree.in)} in`,
        button('', () => gestures.expand(id), 'Expand'),
      ),
    ends && element('footer', '', linkTo(ends.source), '→', linkTo(ends.target)),
  );
  part('inspector').hidden = false;
}

export function hideInspector(): void {
  part('inspector').hidden = true;
}
