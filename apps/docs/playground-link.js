// A TypeDoc plug-in that links each page to the playground. The option `sidebarLinks` takes no relative path.
import { JSX } from 'typedoc';

export function load(app) {
  app.renderer.hooks.on('sidebar.begin', (context) => {
    const link = JSX.createElement('a', { href: context.relativeURL('playground/index.html') }, 'Playground');
    return JSX.createElement('nav', { class: 'tsd-navigation' }, link);
  });
}
