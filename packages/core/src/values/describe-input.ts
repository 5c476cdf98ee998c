/** Whether something is an object literal, of this realm or another, or has no prototype. */
export function isPlainObject(input: unknown): input is Record<string, unknown> {
  if (typeof input !== 'object' || input === null) return false;
  const prototype: unknown = Object.getPrototypeOf(input);
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Names a wrong argument for an error message. */
export function describeInput(input: unknown): string {
  switch (typeof input) {
    case 'string':
      return `the string ${JSON.stringify(input.slice(0, 40))}`;
    case 'number':
    case 'bigint':
    case 'boolean':
      return `the ${typeof input} ${input}`;
    case 'undefined':
      return 'undefined';
    case 'object':
      if (input === null) return 'null';
      if (Array.isArray(input)) return 'an array';
      return isPlainObject(input) ? 'an object' : `an instance of ${input.constructor.name}`;
    default:
      return `a ${typeof input}`;
  }
}
