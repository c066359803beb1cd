// Stand-ins for a function's arguments, which note each part of them that the function looks at.

/** Values for some parts, by their paths, such as `first.user.role`. */
export type Overrides = ReadonlyMap<string, unknown>;

/** Thrown where a function's answer could be anything. */
export class Unknowable extends Error {}

/** A stand-in is never null, so a loop along a chain of parents would not end. */
const MOST_PARTS = 200;
const paths = new WeakMap<object, string>();

export function pathOfStandIn(value: unknown): string | undefined {
  return paths.get(value as object);
}

/** A value that can be read, called and iterated in any way. `seen` gets the path of each part that is. */
export function standIn(path: string, overrides: Overrides, seen: Set<string>): unknown {
  const part = (name: string): unknown => {
    if (seen.add(path + name).size > MOST_PARTS) throw new Unknowable();
    return overrides.has(path + name) ? overrides.get(path + name) : standIn(path + name, overrides, seen);
  };
  const proxy = new Proxy(() => undefined, {
    get(_, name) {
      if (name === Symbol.toPrimitive) return () => 1;
      if (name === Symbol.iterator) return () => [part('[]')].values();
      return typeof name === 'symbol' || name === 'then' ? undefined : part(`.${name}`);
    },
    apply: (_, __, args: unknown[]) =>
      typeof args[0] === 'function' && /\.(map|flatMap)$/.test(path)
        ? [(args[0] as (item: unknown) => unknown)(part('[]'))].flat()
        : part(`(${args.map((arg) => pathOfStandIn(arg) ?? String(arg)).join()})`),
    ownKeys() {
      throw new Unknowable();
    },
  });
  paths.set(proxy, path);
  return proxy;
}

/** An answer as text, with each stand-in as its path. `keys` gets the name of each property in it. */
export function answerText(answer: unknown, keys: Set<string>): string {
  if (typeof answer !== 'object' || answer === null) return pathOfStandIn(answer) ?? String(answer);
  const parts = Object.entries(answer).map(([name, own]) => (keys.add(name), `${name}:${answerText(own, keys)}`));
  return `{${parts.join()}}`;
}
