import type { CompiledStatement, Language, LanguageContext } from '../../engine/language.js';
import { andThen, mapSequentially, type MaybePromise } from '../../runtime/maybe-promise.js';
import { bindStatement } from './binder/statement.js';
import { parseOneStatement, type Span, splitScript } from './syntax/script.js';

export const CYPHER: Language = {
  name: 'cypher',
  aliases: ['opencypher'],
  compile,
  compileScript: (text, context) =>
    mapSequentially(splitScript(text, context.limits, context.meter), (span) => compile(text, context, span)),
};

function compile(text: string, context: LanguageContext, span?: Span): MaybePromise<CompiledStatement> {
  const { syntax, callees } = parseOneStatement(text, context.limits, span, context.meter);
  return andThen(context.loadPlugins(callees), () =>
    context.prepare(bindStatement(text, syntax, context.library, context.meter)),
  );
}
