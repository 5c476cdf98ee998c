// A TypeDoc plug-in that names each module as it is imported, and each page of the manual by its heading.
import { Converter, ReflectionKind } from 'typedoc';
import { ENTRIES } from '../../tooling/packaging/entries.js';

export function load(app) {
  app.converter.on(Converter.EVENT_CREATE_DECLARATION, (context, reflection) => {
    if (!reflection.kindOf(ReflectionKind.Module)) return;
    const file = context.getSymbolFromReflection(reflection)?.declarations?.[0]?.fileName ?? '';
    const name = Object.keys(ENTRIES).find((entry) => file.endsWith(`/${ENTRIES[entry]}`));
    if (name) reflection.name = name === 'index' ? 'edgewise' : `edgewise/${name}`;
  });
  app.converter.on(Converter.EVENT_CREATE_DOCUMENT, (_, document) => {
    document.name = /^# (.+)/.exec(document.content[0]?.text ?? '')?.[1] ?? document.name;
  });
}
