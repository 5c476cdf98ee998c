import { QueryError } from '../../../../errors/query-error.js';
import type { Value } from '../../../../values/value.js';
import { T } from '../../builder/tokens.js';
import type { Item } from '../../items/item.js';
import { toStored } from '../../items/stored.js';
import { describeItem } from '../../items/text.js';
import { invalidTraversal } from '../../tree/arguments.js';

/** The label and the properties of an element that is to be added, or the changes to one that is there. */
export class Draft {
  label: string | undefined;
  /** A null stands for no property. */
  readonly properties = new Map<string, Value>();

  set(key: Item, value: Item): this {
    if (key === T.id) throw invalidTraversal('T.id cannot be set: the graph gives out its ids');
    if (key === T.label) return this.setLabel(value);
    if (typeof key !== 'string')
      throw new QueryError('TypeError', `A property key is a string, not ${describeItem(key)}`);
    this.properties.set(key, toStored(value, key));
    return this;
  }

  setLabel(label: Item): this {
    if (typeof label !== 'string')
      throw new QueryError('TypeError', `A label is a string, not ${describeItem(label)}`);
    this.label = label;
    return this;
  }

  /** The properties, as changes to an element that is there. */
  changes(): Map<string, Value> {
    if (this.label !== undefined) throw invalidTraversal('T.label can be set only on a new element');
    return this.properties;
  }
}
