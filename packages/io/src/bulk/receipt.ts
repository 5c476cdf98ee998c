/**
 * A promise that tells whether anyone has asked how it ends. With it, disposal throws a failure that nobody
 * has seen, but not one that is on its way up already, which `await using` would wrap in a `SuppressedError`.
 */
export class Receipt<T> extends Promise<T> {
  #onRead: (() => void) | undefined;

  /** Left unread, it is no unhandled rejection. */
  static of(outcome: Promise<void>, onRead: () => void): Promise<void> {
    const receipt = new Receipt<void>((resolve) => resolve(outcome));
    receipt.catch(() => undefined);
    receipt.#onRead = onRead;
    return receipt;
  }

  override then<Kept = T, Recovered = never>(
    onKept?: ((value: T) => Kept | PromiseLike<Kept>) | null,
    onFailed?: ((error: unknown) => Recovered | PromiseLike<Recovered>) | null,
  ): Promise<Kept | Recovered> {
    this.#onRead?.();
    return super.then(onKept, onFailed);
  }
}
