import type { FieldPolicy, Reference } from '@apollo/client';
import { isValues, type Values } from './description.js';

// Each page of a connection is stored by itself. A read adds to it the pages that `fetchMore` has brought since.

interface Item extends Partial<Reference> {
  cursor?: string;
  node?: Partial<Reference>;
}

export interface Page extends Values {
  edges?: readonly Item[];
  nodes?: readonly Item[];
  pageInfo?: Values;
  /** When its rows came, and the `first` or `last` that they came for. */
  __written?: number;
  __size?: string;
}

const SIDES = {
  after: { cursor: 'endCursor', farEnd: ['hasPreviousPage', 'startCursor'] },
  before: { cursor: 'startCursor', farEnd: ['hasNextPage', 'endCursor'] },
};
type Side = keyof typeof SIDES;

/**
 * Apollo reads a query's page back as soon as it has written it, and never reads the page of a `fetchMore`. So the first
 * read of a page with a cursor shows whether it stands alone or extends a list.
 */
const roles = new WeakMap<Page, 'alone' | 'extends'>();
let lastWritten = 0;

export function hasCursor(args: Values | null): boolean {
  return !!(args?.after ?? args?.before);
}

function sizeIn(args: Values | null): string {
  return [args?.first, args?.last].join();
}

function rowsIn({ nodes, edges }: Page): string | undefined {
  return (nodes ?? edges?.map(({ node }) => node))?.map((row) => row?.__ref).join();
}

/** A first page that comes again with the rows that it has keeps its time, and so the pages after it. */
export function stamped(page: Page, args: Values | null, kept: Page | undefined): Page {
  const isSame = !hasCursor(args) && !!kept?.__written && !!rowsIn(page) && rowsIn(page) === rowsIn(kept);
  const isNew = !isSame && (page.edges ?? page.nodes ?? page.pageInfo);
  if (isNew) lastWritten = Math.max(lastWritten + 1, Date.now());
  return { ...page, __size: sizeIn(args), ...(isNew && { __written: lastWritten }) };
}

export function sortedText(value: unknown): string {
  const sorted = (inner: Values): Values =>
    Object.fromEntries(Object.entries(inner).sort(([a], [b]) => (a < b ? -1 : 1)));
  return JSON.stringify(value, (_, inner: unknown) => (isValues(inner) ? sorted(inner) : inner));
}

/** `fetchMore` may ask for another size, so a page with a cursor is found without it. Its alias keeps two sizes apart. */
export const pageKey: FieldPolicy['keyArgs'] = (args, { field }) => {
  const given = Object.fromEntries(Object.entries<unknown>(args ?? {}).filter(([, value]) => value !== null));
  return sortedText(
    hasCursor(given) ? { '@alias': field?.alias?.value, ...given, first: undefined, last: undefined } : given,
  );
};

function cursorAt({ pageInfo, edges = [] }: Page, side: Side): unknown {
  return pageInfo?.[SIDES[side].cursor] ?? edges[side === 'after' ? edges.length - 1 : 0]?.cursor;
}

function joined(list: Page, page: Page, side: Side, mayRepeat: boolean): Page {
  const idOf = (item: Item): unknown => (item.node ?? item).__ref ?? item;
  const join = (old?: readonly Item[], more?: readonly Item[]): Item[] | undefined => {
    // Someone else's change can have moved a row from one page to the next.
    const arrived = new Set(mayRepeat ? [] : more?.map(idOf));
    const kept = old?.filter((item) => !arrived.has(idOf(item)));
    return kept && more && (side === 'after' ? [...kept, ...more] : [...more, ...kept]);
  };
  const { cursor, farEnd } = SIDES[side];
  const unchanged = Object.entries(list.pageInfo ?? {}).filter(
    ([name]) => farEnd.includes(name) || (name === cursor && !page.pageInfo?.[name]),
  );
  return {
    ...list,
    ...page,
    edges: join(list.edges, page.edges),
    nodes: join(list.nodes, page.nodes),
    pageInfo: page.pageInfo && { ...page.pageInfo, ...Object.fromEntries(unchanged) },
  };
}

export function pageReader(mayRepeat: boolean): FieldPolicy<Page>['read'] {
  return (first, { args, field, fieldName, readField }) => {
    // Without a field, this is the search for a further page below.
    if (!first || !field) return first;
    if (first.__size !== sizeIn(args)) return undefined;
    if (hasCursor(args) && !roles.has(first)) roles.set(first, 'alone');

    let list = first;
    // A query without the argument cannot be the one that loads more.
    const sides = (['after', 'before'] as const).filter((side) =>
      field.arguments?.some(({ name }) => name.value === side),
    );
    for (const side of sides) {
      for (let last = first, cursor = cursorAt(last, side); cursor; cursor = cursorAt(last, side)) {
        const next = readField<Page>({ fieldName, args: { ...args, [side]: cursor, '@alias': field.alias?.value } });
        // A list that was fetched again starts over.
        if (!next || roles.get(next) === 'alone' || (next.__written ?? 0) <= (last.__written ?? 0)) break;
        roles.set(next, 'extends');
        [list, last] = [joined(list, next, side, mayRepeat), next];
      }
    }
    return list;
  };
}
