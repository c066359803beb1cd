import { isLogical } from '../../filter/prisma-where.js';
import type { Model, Table } from '../../model/types.js';
import type { Facts } from './client/description.js';
import { ANYTHING, relationFacts } from './facts.js';

// A rule is a function, so the only way to learn which columns it tests is to call it. It gets stand-ins for its
// arguments, and is called again with other values for each one that it looks at, to reach its other branches.

type Answering = (...args: never[]) => unknown;
type Overrides = ReadonlyMap<string, unknown>;

const MOST_CALLS = 2000;
const USUAL_VALUES = [undefined, true, 1, 'a', [1]];
const standIns = new WeakSet<object>();

/** Thrown where a part of the filter comes from an argument, and so could be anything. */
class Unknowable extends Error {}

/** A value that can be read, called and iterated in any way. `seen` gets the path of each part that is. */
function standIn(path: string, overrides: Overrides, seen: Set<string>): unknown {
  const part = (name: string): unknown => {
    seen.add(path + name);
    return overrides.has(path + name) ? overrides.get(path + name) : standIn(path + name, overrides, seen);
  };
  const proxy = new Proxy(() => undefined, {
    get(_, name) {
      if (name === Symbol.toPrimitive) return () => 1;
      if (name === Symbol.iterator) return () => [part('[]')].values();
      return typeof name === 'symbol' || name === 'then' ? undefined : part(`.${name}`);
    },
    apply: (_, __, [each]: unknown[]) =>
      typeof each === 'function' && /\.(map|flatMap)$/.test(path)
        ? [(each as (item: unknown) => unknown)(part('[]'))].flat()
        : part('()'),
    ownKeys() {
      throw new Unknowable();
    },
  });
  standIns.add(proxy);
  return proxy;
}

/** What a Prisma `where` tests. With `by`, its own columns are those of the row at hand. */
function whereFacts(table: Table, where: unknown, by?: 'row'): Facts[] {
  if (standIns.has(where as object) || where instanceof Promise) throw new Unknowable();
  if (typeof where !== 'object' || where === null) return [];
  if (Array.isArray(where)) return where.flatMap((part) => whereFacts(table, part, by));
  return Object.entries(where).flatMap(([name, value]): Facts[] => {
    const column = table.columns.find((own) => own.name === name);
    const relation = table.relations.find((own) => own.name === name);
    if (column) return [{ table: table.name, facts: [column.fieldName], by }];
    // What is neither is a word such as AND or `some`.
    if (!relation) return name === 'count' ? [] : whereFacts(table, value, isLogical(name) ? by : undefined);
    const [key, rows] = relationFacts(relation) as [Facts, Facts];
    const { through, holdsKey } = relation;
    const beyond = through ? relationFacts(through) : [];
    return [
      { ...key, by: holdsKey ? by : undefined },
      rows,
      ...beyond,
      ...whereFacts((through ?? relation).target, value),
    ];
  });
}

/** The values that a function may compare its arguments with: the texts in its source, and the schema's enums. */
function valuesFor({ enums }: Model, answer: Answering): unknown[] {
  const texts = [...String(answer).matchAll(/(["'`])([\w:.-]+)\1/g)].map(([, , text]) => text);
  return [...USUAL_VALUES, ...new Set([...texts, ...enums.flatMap(({ values }) => values.map(({ name }) => name))])];
}

/** What the answers of a rule, or of a function like one, depend on. Where that cannot be told, it is anything. */
export function answerFacts(model: Model, table: Table, answer: Answering): Facts[] {
  // An async function may well query the database.
  if (answer.constructor.name === 'AsyncFunction') return [ANYTHING];
  const values = valuesFor(model, answer);
  const found = new Map<string, Facts>();
  const branches = new Set<string>();
  const queue: Overrides[] = [new Map()];
  let hasAnswered = false;

  for (const overrides of queue) {
    if (queue.length > MOST_CALLS) return [ANYTHING];
    const seen = new Set<string>();
    let facts: Facts[] = [];
    try {
      const args = ['first', 'second', 'third'].map((name) => standIn(name, overrides, seen));
      const result = answer(...(args as never[]));
      // `({ isAdmin }) => isAdmin` gives a stand-in, which is a filter only if its name says so.
      const isFlag = standIns.has(result as object) && ![...seen].some((path) => /where|filter|scope/i.test(path));
      facts = isFlag ? [] : whereFacts(table, result, 'row');
      hasAnswered = true;
    } catch (error) {
      if (error instanceof Unknowable) return [ANYTHING];
    }
    for (const own of facts) found.set(JSON.stringify(own), own);
    const branch = JSON.stringify([[...seen], facts]);
    if (branches.has(branch)) continue;
    branches.add(branch);
    for (const path of [...seen].filter((own) => !overrides.has(own))) {
      queue.push(...values.map((value) => new Map([...overrides, [path, value]])));
    }
  }
  return hasAnswered ? [...found.values()] : [ANYTHING];
}
