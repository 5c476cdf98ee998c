const ARGUMENTS_PER_CALL = 4096;

/** Orders byte strings as the ordered keyspace does: byte by byte, and a prefix first. */
export function compareBytes(left: Uint8Array, right: Uint8Array): number {
  const length = Math.min(left.length, right.length);
  for (let i = 0; i < length; i++) {
    if (left[i] !== right[i]) return left[i] - right[i];
  }
  return left.length - right.length;
}

/** One character for each byte. Such strings sort as their bytes do, and can be keys of a `Map`. */
export function toBinaryString(bytes: Uint8Array): string {
  if (bytes.length <= ARGUMENTS_PER_CALL) return Reflect.apply(String.fromCharCode, null, bytes) as string;
  let text = '';
  for (let start = 0; start < bytes.length; start += ARGUMENTS_PER_CALL) {
    text += toBinaryString(bytes.subarray(start, start + ARGUMENTS_PER_CALL));
  }
  return text;
}

/** The reverse of {@link toBinaryString}. */
export function fromBinaryString(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

export function toBase64(bytes: Uint8Array): string {
  return btoa(toBinaryString(bytes));
}

export function fromBase64(text: string): Uint8Array {
  return fromBinaryString(atob(text));
}

/** Little-endian, on any machine. */
export function vectorToBytes(vector: Float32Array): Uint8Array {
  const view = new DataView(new ArrayBuffer(vector.byteLength));
  for (let i = 0; i < vector.length; i++) view.setFloat32(4 * i, vector[i], true);
  return new Uint8Array(view.buffer);
}

export function bytesToVector(bytes: Uint8Array): Float32Array {
  if (bytes.length % 4 !== 0) throw new SyntaxError('Expected four bytes for each number of a vector');
  const view = new DataView(bytes.buffer);
  const vector = new Float32Array(bytes.length / 4);
  for (let i = 0; i < vector.length; i++) vector[i] = view.getFloat32(4 * i, true);
  return vector;
}
