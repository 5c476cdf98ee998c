// A TypeDoc plug-in that asks for a comment on each export and each of its members. TypeDoc's own check would also
// ask for one on each field of an inline type, such as `{ value, done }`, which its owner's comment describes.
import { Application, ReflectionKind } from 'typedoc';

const {
  Accessor,
  Class,
  Enum,
  Function,
  Interface,
  Method,
  Module,
  Property,
  TypeAlias,
  TypeLiteral,
  Variable,
} = ReflectionKind;
const KINDS =
  Accessor | Class | Enum | Function | Interface | Method | Module | Property | TypeAlias | Variable;

const isInline = (reflection) =>
  reflection !== undefined && (reflection.kindOf(TypeLiteral) || isInline(reflection.parent));

function isDocumented(reflection) {
  const signatures = reflection.getAllSignatures();
  return reflection.hasComment() || (signatures.length > 0 && signatures.every((one) => one.hasComment()));
}

export function load(app) {
  app.on(Application.EVENT_VALIDATE_PROJECT, (project) => {
    for (const reflection of project.getReflectionsByKind(KINDS)) {
      if (isInline(reflection) || isDocumented(reflection)) continue;
      app.logger.warn(`${reflection.getFriendlyFullName()} has no comment`);
    }
  });
}
