import { hasCursor } from './apollo-pages.js';
import { isValues, type Values } from './description.js';
import { type Cached, type Scope, type Staleness } from './staleness.js';

// The values that Apollo stores inside a row's fields: pages, edges, totals, and rows that were selected without a key.

export function isInline(value: unknown): value is Values & { __typename: string } {
  return isValues(value) && typeof value.__typename === 'string';
}

export function refIn(value: unknown): string | undefined {
  return isValues(value) && typeof value.__ref === 'string' ? value.__ref : undefined;
}

export function asCached(object: Values, isInPayload = (): boolean => false): Cached {
  return { typeName: String(object.__typename), valueOf: (field) => object[field], isInPayload };
}

/** A field's arguments follow its name as JSON. */
function parseStoreName(storeName: string): { name: string; args: Values } {
  const name = storeName.replace(/\W.*/s, '');
  try {
    return { name, args: JSON.parse(/\{.*\}/s.exec(storeName)?.[0] ?? '{}') as Values };
  } catch {
    return { name, args: {} };
  }
}

/** Takes what is stale out of stored values. What it leaves as it was, it gives back as the same object. */
export class Pruner {
  readonly staleness: Staleness;
  private readonly rowAt: (ref: string) => Cached | undefined;

  constructor(staleness: Staleness, rowAt: (ref: string) => Cached | undefined) {
    this.staleness = staleness;
    this.rowAt = rowAt;
  }

  /** Gives undefined if nothing of the field can be kept. */
  field(owner: Cached, scope: Scope, storeName: string, value: unknown): unknown {
    const { name, args } = parseStoreName(storeName);
    const target = (): Cached | undefined => (isInline(value) ? asCached(value) : this.rowAt(refIn(value) ?? ''));
    const inner = this.staleness.judge(owner, scope, name, args, target);
    const kept = inner && this.value(value, inner);
    return kept !== value && hasCursor(args) ? undefined : kept;
  }

  private value(value: unknown, inherited: Scope): unknown {
    if (Array.isArray(value)) {
      const items = value.map((item) => this.value(item, inherited));
      return items.every((item, i) => item === value[i]) ? value : items;
    }
    if (!isInline(value)) return value;
    const owner = asCached(value);
    const scope = this.staleness.scopeOf(owner, inherited);
    const fields = Object.entries(value).map(([name, own]) => [name, this.field(owner, scope, name, own)] as const);
    if (fields.every(([name, own]) => own === value[name])) return value;
    return Object.fromEntries(fields.filter(([, own]) => own !== undefined));
  }
}

function isSameEdge(a: unknown, b: unknown): boolean {
  if (!isValues(a) || !isValues(b)) return false;
  return (!!refIn(a.node) && refIn(a.node) === refIn(b.node)) || (a.cursor !== undefined && a.cursor === b.cursor);
}

/** Keeps what other selections have brought of one thing. `isPart` tells the types whose objects have no identity. */
export function combined(existing: unknown, incoming: unknown, isPart: (typeName: string) => boolean): unknown {
  if (Array.isArray(existing) && Array.isArray(incoming)) {
    const areSame = existing.length === incoming.length && incoming.every((edge, i) => isSameEdge(existing[i], edge));
    return areSame ? incoming.map((edge, i) => combined(existing[i], edge, isPart)) : incoming;
  }
  if (!isInline(existing) || !isInline(incoming) || !isPart(incoming.__typename)) return incoming;
  const isEdge =
    [existing, incoming].some((own) => 'node' in own && 'cursor' in own) || !!refIn(existing.node ?? incoming.node);
  if (existing.__size !== incoming.__size || (isEdge && !isSameEdge(existing, incoming))) return incoming;
  const fields = Object.entries(incoming).map(([name, own]) => [name, combined(existing[name], own, isPart)] as const);
  return { ...existing, ...Object.fromEntries(fields) };
}
