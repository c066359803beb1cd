import { isLogical } from '../../filter/prisma-where.js';
import type { Model, Table } from '../../model/types.js';
import type { Facts } from './client/description.js';
import { ANYTHING, relationFacts } from './facts.js';
import { answerText, type Overrides, pathOfStandIn, standIn, Unknowable } from './stand-in.js';

// A rule is a function, so the only way to learn which columns it tests is to call it. It gets stand-ins for its
// arguments, and is called again with other values for each one that it looks at, to reach its other branches.

type Answering = (...args: never[]) => unknown;

const MOST_CALLS = 5000;
const USUAL_VALUES = [undefined, true, 0, 1, Number.MAX_SAFE_INTEGER, 'a', [1]];
/** The names by which a part of the context that a rule gives as its answer is taken for a boolean, and not a filter. */
const FLAG = /\.((is|can|has|may)[A-Z_]\w*|admin|staff|(includes|has|some|every)\(.*\))$/s;

/** What a Prisma `where` tests. With `by`, its own columns are those of the row at hand. */
function whereFacts(table: Table, where: unknown, by?: 'row'): Facts[] {
  if (pathOfStandIn(where) || where instanceof Promise) throw new Unknowable();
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

/** The values that a function may compare its arguments with: the literals in its source, and the schema's enums. */
function valuesFor({ enums }: Model, source: string): unknown[] {
  const texts = [...source.matchAll(/(["'`])([\w:.-]+)\1/g)].map(([, , text]) => text);
  const numbers = [...source.matchAll(/\b\d+\b/g)].flatMap(([text]) => [Number(text), Number(text) + 1]);
  const members = enums.flatMap(({ values }) => values.map(({ name }) => name));
  return [...new Set([...USUAL_VALUES, ...texts, ...numbers, ...members])];
}

/** The columns and relations that are keys of an object in a function's source, outside its patterns. */
function fieldsNamedIn({ tables }: Model, source: string): string[] {
  const body = source.replace(/^[^(=]*\([^)]*\)|\([^()]*\)\s*=>|(const|let|var)\s*\{[^}]*\}/g, '');
  const keys = [...body.matchAll(/[{,]\s*(\w+)\s*(?=[:,}])/g)].map(([, key]) => key);
  const fields = tables.flatMap(({ columns, relations }) => [...columns, ...relations].map(({ name }) => name));
  return fields.filter((name) => keys.includes(name));
}

interface Run {
  /** The paths that the function looked at. */
  seen: string[];
  /** Both unset if it threw. */
  facts?: Facts[];
  text?: string;
}

function run(table: Table, answer: Answering, overrides: Overrides, keys: Set<string>): Run {
  const seen = new Set<string>();
  try {
    const result = answer(...(['first', 'second', 'third'].map((name) => standIn(name, overrides, seen)) as never[]));
    const facts = FLAG.test(pathOfStandIn(result) ?? '') ? [] : whereFacts(table, result, 'row');
    return { seen: [...seen], facts, text: answerText(result, keys) };
  } catch (error) {
    if (error instanceof Unknowable) throw error;
    return { seen: [...seen] };
  }
}

function explore(model: Model, table: Table, answer: Answering): Facts[] {
  const source = String(answer);
  const values = valuesFor(model, source);
  const found = new Map<string, Facts>();
  const [branches, keys, seen, telling] = [new Set<string>(), new Set<string>(), new Set<string>(), new Set<string>()];
  const queue: { overrides: Overrides; changed?: string; from?: Run }[] = [{ overrides: new Map() }];
  let hasAnswered = false;

  for (const { overrides, changed, from } of queue) {
    if (queue.length > MOST_CALLS) throw new Unknowable();
    const own = run(table, answer, overrides, keys);
    hasAnswered ||= !!own.facts;
    for (const facts of own.facts ?? []) found.set(JSON.stringify(facts), facts);
    if (changed && (own.text !== from?.text || own.seen.join() !== from?.seen.join())) telling.add(changed);
    const branch = JSON.stringify([own.seen, own.facts]);
    if (branches.has(branch)) continue;
    branches.add(branch);
    for (const path of own.seen.filter((other) => !overrides.has(other))) {
      seen.add(path);
      queue.push(
        ...values.map((value) => ({ overrides: new Map([...overrides, [path, value]]), changed: path, from: own })),
      );
    }
  }

  // Either is a sign of a branch that no call has reached.
  const hasIdlePart = [...seen].some((path) => !telling.has(path));
  const hasUnusedField = fieldsNamedIn(model, source).some((name) => !keys.has(name));
  if (!hasAnswered || hasIdlePart || hasUnusedField) throw new Unknowable();
  return [...found.values()];
}

/** What the answers of a rule, or of a function like one, depend on. Where that cannot be told, it is anything. */
export function answerFacts(model: Model, table: Table, answer: Answering): Facts[] {
  // An async function may well query the database.
  if (answer.constructor.name === 'AsyncFunction') return [ANYTHING];
  try {
    return explore(model, table, answer);
  } catch (error) {
    if (error instanceof Unknowable) return [ANYTHING];
    throw error;
  }
}
