/**
 * A view of a context with some properties of its own in front. All else is read from and written to the context
 * itself, which a copy would not do: it may be of a class with getters, methods and private fields.
 */
export function overlaid(context: object, own: object): object {
  const holderOf = (key: PropertyKey): object => (Object.hasOwn(own, key) ? own : context);
  return new Proxy(own, {
    get(_, key) {
      const holder = holderOf(key);
      const value: unknown = Reflect.get(holder, key);
      const isMethod = typeof value === 'function' && key !== 'constructor' && !Object.hasOwn(holder, key);
      return isMethod ? (value.bind(holder) as unknown) : value;
    },
    set: (_, key, value) => Reflect.set(holderOf(key), key, value),
    defineProperty: (_, key, descriptor) => Reflect.defineProperty(own, key, descriptor),
    deleteProperty: (_, key) => Reflect.deleteProperty(holderOf(key), key),
    has: (_, key) => key in holderOf(key),
    ownKeys: () => [...new Set([...Reflect.ownKeys(context), ...Reflect.ownKeys(own)])],
    getOwnPropertyDescriptor(_, key) {
      const descriptor = Reflect.getOwnPropertyDescriptor(holderOf(key), key);
      // A proxy may call a property fixed only if its target has it.
      return descriptor && holderOf(key) === context ? { ...descriptor, configurable: true } : descriptor;
    },
    getPrototypeOf: () => Reflect.getPrototypeOf(context),
  });
}

/** Yoga copies a context's own properties alone. This gives the copy the getters and methods of its class. */
export function addInherited(copy: object, context: unknown): void {
  if (typeof context !== 'object' || context === null) return;
  const view = overlaid(context, {}) as Record<string, unknown>;
  let prototype = Reflect.getPrototypeOf(context);
  for (; prototype && Reflect.getPrototypeOf(prototype); prototype = Reflect.getPrototypeOf(prototype)) {
    for (const key of Object.getOwnPropertyNames(prototype).filter((name) => !(name in copy))) {
      const set = (value: unknown): void => void Object.defineProperty(copy, key, { value, writable: true });
      Object.defineProperty(copy, key, { get: () => view[key], set, configurable: true });
    }
  }
}
