/** Computes once for each object. Metrics and label sets are the same objects in every reading. */
export function remembered<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const values = new WeakMap<Key, Value>();
  return (key) => {
    let value = values.get(key);
    if (value === undefined) values.set(key, (value = compute(key)));
    return value;
  };
}

/** Computes again only when the list holds other items than last time. */
export function rememberedForList<Item, Value>(
  compute: (items: readonly Item[]) => Value,
): (items: readonly Item[]) => Value {
  let last: { readonly items: readonly Item[]; readonly value: Value } | undefined;
  return (items) => {
    const lastItems = last?.items;
    if (last === undefined || lastItems?.length !== items.length || items.some((item, at) => item !== lastItems[at]))
      last = { items, value: compute(items) };
    return last.value;
  };
}
