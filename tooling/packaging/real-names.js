// Undoes what bundling does to the names that stack traces show.

const PRIVATE_NAME = /#[\w$]+/g;
const SUFFIX = /\$\d+$/;
const FUNCTIONS = /^(ArrowFunction|Function|Class)(Declaration|Expression)$/;

/**
 * Gives private members their names back, from the same code unmangled. The mangler cannot be told to spare them.
 * What looks like such a name in a string is the same in both, and so stays.
 */
export function withPrivateNames(mangled, unmangled) {
  const names = unmangled.match(PRIVATE_NAME) ?? [];
  let count = 0;
  const code = mangled.replace(PRIVATE_NAME, () => names[count++]);
  if (count !== names.length) throw new Error('Mangling has changed more than names');
  return code;
}

/**
 * A Rolldown plug-in. Of two functions of one name in a chunk, one becomes `name$1`: this sets its `name` back.
 * Rolldown's `keepNames` does too, but with a helper in a chunk of its own, which each start would have to load.
 */
export const namesWithoutSuffixes = {
  name: 'names-without-suffixes',
  renderChunk(code) {
    const renamed = this.parse(code)
      .body.flatMap((node) => node.declarations ?? node)
      .filter((node) => FUNCTIONS.test((node.init ?? node).type) && SUFFIX.test(node.id.name));
    const lines = renamed.map(
      ({ id: { name } }) =>
        `Object.defineProperty(${name}, 'name', { value: '${name.replace(SUFFIX, '')}' });`,
    );
    return [code, ...lines].join('\n');
  },
};
