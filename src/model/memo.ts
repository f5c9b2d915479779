interface Store<K, V> {
  has(key: K): boolean;
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

/** The value stored under `key`, computed on first use. */
export function memo<K, V>(store: Store<K, V>, key: K, compute: () => V): V {
  const known = store.get(key);
  if (known !== undefined || store.has(key)) return known as V;
  const value = compute();
  store.set(key, value);
  return value;
}

/** A function that computes its value once for each argument. */
export function memoize<K, V>(compute: (key: K) => V, store: Store<K, V> = new Map()): (key: K) => V {
  return (key) => memo(store, key, () => compute(key));
}

/** A function that computes its value on the first call, and keeps it. */
export function once<V extends object>(compute: () => V): () => V {
  let value: V | undefined;
  return () => {
    value ??= compute();
    return value;
  };
}

/** A store for the whole process. It starts afresh when it is full. */
export function createBoundedStore<K, V>(limit = 1000): Store<K, V> {
  const values = new Map<K, V>();
  return {
    has: (key) => values.has(key),
    get: (key) => values.get(key),
    set(key, value) {
      if (values.size >= limit) values.clear();
      values.set(key, value);
    },
  };
}
