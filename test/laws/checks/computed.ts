import { isDeepStrictEqual } from 'node:util';
import type { Json } from '../../support/api.js';
import { AGAIN, SEARCHES } from '../design/computed.js';
import { type Field, type Request, requestText } from '../requests/request.js';
import { type Breach, endedApart, type Law, type Trial } from './law.js';
import { bothOf, withoutCursors } from './same-result.js';

// Other routes to what a query reads: a column through a computed field that repeats it, and a search as a filter.

/** The request with each use of one column, in turn, going through its computed twin. */
function throughTwins(request: Request): Request[] {
  const text = JSON.stringify(request);
  const uses = [...text.matchAll(/"(score|title)"/g)];
  const replaced = (name: string) => text.replaceAll(`"${name}"`, `"${name}${AGAIN}"`);
  return [
    ...[...new Set(uses.map(([, name]) => name))].map(replaced),
    // A filter or an order can change alone, if the selection has tables without the twin.
    ...uses
      .filter(({ index, 0: use }) => text[index + use.length] === ':')
      .map(
        ({ index, 1: name }) =>
          `${text.slice(0, index + 1 + name.length)}${AGAIN}${text.slice(index + 1 + name.length)}`,
      ),
  ].map((changed) => JSON.parse(changed));
}

/** A search also gives an order, so it equals a filter only beside an `orderBy`. */
function searchAsFilter(field: Field): Field {
  const { search, ...args } = field.args ?? {};
  const fields = field.fields?.map(searchAsFilter);
  if (!(search in SEARCHES) || !args.orderBy?.length) return { ...field, fields };
  return { ...field, args: { ...args, where: { AND: [args.where ?? {}, { title: SEARCHES[search] }] } }, fields };
}

async function compare(
  { scenario, world, outcome, count }: Trial,
  route: string,
  request: Request,
): Promise<Breach | undefined> {
  const other = (await world.run({ ...scenario, request }))!;
  count(`route: ${route}`);
  const [first, second] = [outcome, other].map((own): Json =>
    JSON.parse(JSON.stringify(withoutCursors(own).data ?? null).replaceAll(AGAIN, '')),
  );
  if (outcome.code === other.code && isDeepStrictEqual(first, second)) return undefined;
  const breach =
    outcome.code === other.code
      ? { kind: 'another answer', detail: bothOf(first, second) }
      : endedApart(outcome, other);
  return { ...breach, kind: `${route}: ${breach.kind}`, second: { request } };
}

export const readRoutesAgree: Law = async (trial) => {
  const { request } = trial.scenario;
  const { schema } = trial.world.api;
  if (request.operation !== 'query' || request.fields[0].args?.after) return undefined;
  const differs = (other: Request) => ![undefined, requestText(schema, request)].includes(requestText(schema, other));
  const routes = {
    'a computed field': throughTwins(request).find(differs),
    'a filter for a search': [{ ...request, fields: request.fields.map(searchAsFilter) }].find(differs),
  };
  for (const [route, other] of Object.entries(routes)) {
    const breach = other && (await compare(trial, route, other));
    if (breach) return breach;
  }
  return undefined;
};
