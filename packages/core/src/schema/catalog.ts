import type { ElementKind, MaybePromise } from '../storage/contract.js';
import type { Head } from '../storage/head.js';
import type { View } from '../storage/view.js';

/** What has been declared about a graph, as of one commit. It is never changed. */
export class Catalog {
  /** The `catalogStamp` of the heads that it belongs to. */
  readonly stamp: number;

  constructor(stamp = 0) {
    this.stamp = stamp;
  }

  /** A label together with those of the declared types that extend it, in order. */
  family(kind: ElementKind, label: string): readonly string[] {
    return [label];
  }
}

export function loadCatalog(view: View, head: Readonly<Head>): MaybePromise<Catalog> {
  return new Catalog(head.catalogStamp);
}
