import { isDeepStrictEqual } from 'node:util';
import { getNamedType, Kind, parse, print, TypeInfo, visit, visitWithTypeInfo } from 'graphql';
import type { Caller } from '../laws/design/design.js';
import { diceFor } from '../laws/dice.js';
import { designFor, type Tally } from '../laws/explore.js';
import { RequestDrawer } from '../laws/requests/draw-request.js';
import { type Request, requestText } from '../laws/requests/request.js';
import { drawRows } from '../laws/rows/draw-rows.js';
import { Sight } from '../laws/rows/sight.js';
import { headersOf, World } from '../laws/world/world.js';
import { range, type TestApi } from '../support/api.js';
import type { Target } from '../support/databases.js';
import { type ClientName, frontEndOf, withoutTypenames } from '../support/front-ends.js';

const CALLER: Caller = { org: 1, me: 1 };
const [ROUNDS, QUERIES, MUTATIONS] = [2, 10, 8];

/** The document with each row's key selected, as a front end would write it. */
function withKeys({ schema, model }: TestApi, text: string) {
  const types = new TypeInfo(schema);
  const keyOf = (name?: string) =>
    model.tables.find(({ names, variants }) => names.type === name || variants.some(({ type }) => type === name))
      ?.nodeKey ?? [];
  const visitor = visitWithTypeInfo(types, {
    SelectionSet: {
      leave(node) {
        const keys = keyOf(getNamedType(types.getParentType())?.name);
        const fields = keys.map(({ fieldName }) => ({ kind: Kind.FIELD, name: { kind: Kind.NAME, value: fieldName } }));
        return { ...node, selections: [...node.selections, ...fields] };
      },
    },
  });
  return print(visit(parse(text), visitor));
}

/**
 * Draws a schema with its rules, then queries and mutations, and sends them through a client. After each mutation, every
 * query must give what the server gives. Gives the first answer that does not.
 */
export async function tryCache(seed: number, on: Target, clients: readonly ClientName[], tally: Tally) {
  const design = designFor({ seed, on });
  // A hook may write anything, so nothing would stay cached.
  if (seed % 4 > 0) design.config.hooks = undefined;
  const { api, tables, served } = await World.open(design, on);
  const server = api.with(headersOf(CALLER));

  for (const [name, round] of clients.flatMap((own) => range(ROUNDS).map((number) => [own, number] as const))) {
    const dice = diceFor(seed, name, round);
    const client = frontEndOf(name, api, headersOf(CALLER));
    await tables.fill(drawRows(dice, design));
    const draw = async (kind: 'query' | 'mutation') => {
      const request: Request | undefined = new RequestDrawer(
        dice,
        served,
        new Sight(design, await tables.read(), CALLER),
      )[kind]();
      const text = request && requestText(api.schema, request);
      return text && (dice.chance(85) ? withKeys(api, text) : text);
    };
    const queries: string[] = [];
    for (let i = 0; i < QUERIES; i++) queries.push((await draw('query')) || '{ __typename }');

    const history: string[] = [];
    const answers = new Map<string, unknown>();
    for (let step = 0; step <= MUTATIONS; step++) {
      for (const query of dice.shuffled(queries).filter(() => step === 0 || dice.chance(75))) {
        const { data, errors } = await server.request(query);
        if (errors) continue;
        const [sent, expected] = [client.requests, withoutTypenames(data)];
        const got = withoutTypenames(await client.ask(query));
        if (!isDeepStrictEqual(got, expected)) return { seed, name, round, history, query, got, expected };
        if (answers.has(query)) {
          const hasChanged = !isDeepStrictEqual(answers.get(query), expected);
          tally.count(`${name}: ${hasChanged ? 'changed' : client.requests === sent ? 'cached' : 'fetched again'}`);
        }
        answers.set(query, expected);
      }
      const mutation = await draw('mutation');
      if (mutation && (await client.ask(mutation))) history.push(mutation.replace(/\s+/g, ' '));
      else if (step < MUTATIONS && dice.chance(60)) step--;
    }
  }
  return undefined;
}
