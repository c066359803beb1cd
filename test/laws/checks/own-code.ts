import { isDeepStrictEqual } from 'node:util';
import { diceFor } from '../dice.js';
import { excused } from '../exceptions.js';
import { RequestDrawer } from '../requests/draw-request.js';
import { type Field, mutationOf, variablesOf } from '../requests/request.js';
import { comparable, differenceOf } from '../rows/changes.js';
import { Sight } from '../rows/sight.js';
import type { Outcome } from '../world/world.js';
import { areBothRefused, type Breach, endedApart, type Law, type Scenario, type Trial } from './law.js';
import { bothOf } from './same-result.js';

// The routes that the user's own code takes, and a gateway's.

type Route = (trial: Trial) => Promise<Breach | undefined>;

const bare = ({ name, args }: Field): Field => ({ name, args, fields: [{ name: '__typename' }] });
const withoutPayloads = (scenario: Scenario): Scenario => ({
  ...scenario,
  request: mutationOf(...scenario.request.fields.map(bare)),
  watch: undefined,
});

/** GraphQL checks the types of all the fields before it runs one, and `mutate` sees only its own. */
const wasNeverRun = ({ request }: Scenario, first: Outcome, second: Outcome) =>
  first.data === undefined && request.fields.length > 1 && areBothRefused(first, second);

function differenceInTables({ scenario }: Trial, first: Outcome, second: Outcome): Breach | undefined {
  const { design } = scenario;
  if (first.code !== second.code && !excused('oneFaultIsReported', wasNeverRun(scenario, first, second))) {
    return endedApart(first, second);
  }
  const detail = differenceOf(comparable(design, first.rows), comparable(design, second.rows));
  return detail ? { kind: 'other tables', detail } : undefined;
}

const answerOf = ({ code, message, fields, data, events, heard }: Outcome) => ({
  code,
  message,
  fields,
  data,
  eventCount: events?.length,
  heardCount: heard.length,
});

const byExecute: Route = async (trial) => {
  const { scenario, world, outcome, count } = trial;
  const other = (await world.run({ ...scenario, via: 'api.execute' }))!;
  count('route: api.execute');
  const [first, second] = [outcome, other].map(answerOf);
  const answer = isDeepStrictEqual(first, second)
    ? undefined
    : { kind: 'another answer', detail: bothOf(first, second) };
  return differenceInTables(trial, outcome, other) ?? answer;
};

const byTransaction: Route = async (trial) => {
  const { scenario, world, count } = trial;
  if (scenario.request.operation !== 'mutation') return undefined;
  const plain = { ...withoutPayloads(scenario), watch: scenario.watch };
  const [first, second] = [(await world.run(plain))!, (await world.run({ ...plain, via: 'api.transaction' }))!];
  count('route: api.transaction');
  const told = [first, second].map((own) => ({ ...answerOf(own), data: own.rows.History?.length }));
  // GraphQL refuses a value of the wrong type before any field runs, and `mutate` in words of its own.
  const isOfWrongType = /^\S+ of \w+: /.test(second.message ?? '') || wasNeverRun(plain, first, second);
  const telling =
    isOfWrongType || isDeepStrictEqual(told[0], told[1])
      ? undefined
      : { kind: 'other errors, events, hooks or history', detail: bothOf(told[0], told[1]) };
  return differenceInTables(trial, first, second) ?? telling;
};

/** A call that skips the rules does what the same design does with no rules at all. */
const withoutRules: Route = async (trial) => {
  const { scenario, world, worlds, count } = trial;
  const { design, on, request } = scenario;
  if (request.operation !== 'mutation' || !design.config.access) return undefined;
  const open = { ...design, config: { ...design.config, access: undefined, hideDenied: false } };
  const expected = await (await worlds.of(open, on)).run(withoutPayloads(scenario));
  if (!expected) return undefined;
  count('route: rules: false');
  const breach = differenceInTables(
    trial,
    expected,
    (await world.run({ ...withoutPayloads(scenario), via: 'rules: false' }))!,
  );
  return breach && { ...breach, second: { design: open } };
};

/** A mutation that a hook makes does what it does as the request's last field, and reaches the hooks too. */
const fromHook: Route = async (trial) => {
  const { scenario, world, outcome, count } = trial;
  const { design, caller, seed, step } = scenario;
  if (outcome.heard.length === 0) return undefined;
  const drawer = new RequestDrawer(diceFor(seed, step, 'later'), world.served, new Sight(design, outcome.rows, caller));
  const [later] = drawer.mutation()!.fields;
  const plain = withoutPayloads(scenario);
  const request = mutationOf(...plain.request.fields, bare(later));
  const expected = (await world.run({ ...plain, request }))!;
  const call: [string, unknown] = [later.name, variablesOf(world.api.schema, later)];
  const other = (await world.run({ ...plain, caller: { ...caller, later: call } }))!;
  count('route: beforeCommit');
  if (expected.code !== other.code && excused('oneFaultIsReported', areBothRefused(expected, other))) return undefined;
  const heard = expected.heard.length !== other.heard.length && { kind: 'the hooks heard other changes' };
  const breach = differenceInTables(trial, expected, other) ?? heard;
  return breach ? { ...breach, second: { request } } : undefined;
};

/** A gateway gets for a reference what a client gets for its key. */
const byReference: Route = async ({ scenario, world, outcome, count }) => {
  const { design, request } = scenario;
  const [{ name, args = {}, fields = [] }] = request.fields;
  const { verb, table } = world.served.subjectOf(name) ?? {};
  if (!design.config.federation || verb !== 'one' || args.includeDeleted || outcome.code) return undefined;
  const { type } = world.served.namesOf(table!);
  const key = variablesOf(world.api.schema, request.fields[0], 'query');
  const asked = fields.map((field) => ({ ...field, on: field.on ?? type, keepsName: !field.on }));
  const entities = { name: '_entities', args: { representations: [{ __typename: type, ...key }] }, fields: asked };
  const second = { request: { operation: 'query' as const, fields: [entities] } };
  const other = await world.run({ ...scenario, ...second });
  if (!other) return { kind: 'a row with a key is no entity', second };
  count('route: _entities');
  if (other.code) return { ...endedApart(outcome, other), second };
  const [row, entity] = [outcome.data.f0, other.data.f0[0]];
  return isDeepStrictEqual(row, entity) ? undefined : { kind: 'another answer', detail: bothOf(row, entity), second };
};

/** Each with the chance in a hundred that a request takes it too. */
const ROUTES: [name: string, chance: number, Route][] = [
  ['api.execute', 10, byExecute],
  ['api.transaction', 8, byTransaction],
  ['rules: false', 20, withoutRules],
  ['beforeCommit', 50, fromHook],
  ['_entities', 100, byReference],
];

export const ownRoutesAgree: Law = async (trial) => {
  const { seed, step, route: only } = trial.scenario;
  const dice = diceFor(seed, step, 'own routes');
  for (const [name, chance, route] of ROUTES) {
    const breach = (only ? name === only : dice.chance(chance)) && (await route(trial));
    if (breach) return { ...breach, kind: `${name}: ${breach.kind}`, second: { ...breach.second, route: name } };
  }
  return undefined;
};
