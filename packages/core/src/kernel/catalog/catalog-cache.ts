import { andThen, closingOnFailure, type MaybePromise } from '../../runtime/maybe-promise.js';
import type { CommitHeader } from '../../storage/commit-header.js';
import type { View } from '../../storage/view.js';
import { Catalog, loadCatalog } from './catalog.js';

/** Keeps the catalog that was read last, for the views that have the same. */
export class CatalogCache {
  #last = new Catalog();

  /** The catalog of a view that has just been opened. If it cannot be read, the view is closed. */
  of(view: View, header: Readonly<CommitHeader>): MaybePromise<Catalog> {
    if (this.#last.stamp === header.catalogStamp) return this.#last;
    return closingOnFailure(view, () =>
      andThen(loadCatalog(view, header), (catalog) => (this.#last = catalog)),
    );
  }
}
