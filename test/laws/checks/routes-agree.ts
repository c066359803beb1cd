import { omitFrom, orderOf, type Row, type Rows, stampsOf } from '../design/design.js';
import { diceFor } from '../dice.js';
import { excused } from '../exceptions.js';
import { LinkRoutes } from '../requests/link-routes.js';
import { type Field, mutationOf, requestText, variablesOf } from '../requests/request.js';
import type { Route } from '../requests/route.js';
import { RowRoutes } from '../requests/row-routes.js';
import { linksOf } from '../requests/served.js';
import { comparable, differenceOf } from '../rows/changes.js';
import { sameRowIn } from '../rows/related.js';
import { Sight } from '../rows/sight.js';
import type { Outcome } from '../world/world.js';
import { areBothRefused, type Breach, endedApart, hasBadColumnToo, type Law, type Trial } from './law.js';

/** Whether the row that a route goes through may be updated, and would stay as it is. */
function mayGoThrough({ sight, outcome }: Trial, { table, row }: NonNullable<Route['through']>) {
  const { design, caller } = sight;
  const after = sameRowIn(outcome.rows, table.name, row);
  const allowed =
    sight.allows(table, row, 'update') &&
    !!after &&
    new Sight(design, outcome.rows, caller).allows(table, after, 'update');
  return allowed && !design.config.values?.[table.name]?.update;
}

function withoutStamps(rows: Rows, { table, row }: NonNullable<Route['through']>): Rows {
  return {
    ...rows,
    [table.name]: rows[table.name].map((own) => (own.serial === row.serial ? omitFrom(own, stampsOf(table)) : own)),
  };
}

async function compare(trial: Trial, route: Route): Promise<Breach | undefined> {
  const { scenario, world, outcome } = trial;
  const { design, rows } = scenario;
  const other = (await world.run({ ...scenario, request: mutationOf(...route.fields), watch: undefined }))!;
  trial.count(`route: ${route.name}`);
  function tablesOf(own: Rows) {
    const sight = new Sight(design, own, scenario.caller);
    const { orders, through } = route;
    const members =
      orders && own[orders.owner.name].flatMap((owner) => linksOf(sight, orders, owner).map(({ link }) => link.serial));
    const ranked = orders && { key: orders.toOwner, serials: members! };
    return comparable(design, through ? withoutStamps(own, through) : own, ranked);
  }
  if (other.code !== outcome.code) {
    const passedOver =
      !!route.isBulk &&
      (outcome.code === 'FORBIDDEN' || !!route.isDenied) &&
      !other.code &&
      !differenceOf(tablesOf(rows), tablesOf(other.rows));
    if (excused('bulkPassesOver', passedOver)) return undefined;
    if (excused('unusedDataIsChecked', !!route.hasLessData && outcome.code === 'BAD_USER_INPUT')) return undefined;
    if (excused('oneFaultIsReported', route.fields.length > 1 && areBothRefused(outcome, other))) return undefined;
    if (excused('oneFaultIsReported', hasBadColumnToo(outcome, other))) return undefined;
    const subject = world.served.subjectOf(scenario.request.fields[0].name)?.table?.name;
    // A refusal of the row itself could be about the parent, and so give a hidden one away.
    const deniesSomethingElse = ({ message = '' }: Outcome) =>
      /^You may not (choose this|set \w+ of this)/.test(message) ||
      (route.name === 'connect or column' && /^You may not/.test(message) && !message.includes(subject!));
    const isDeniedAndMissing =
      [outcome, other].some(deniesSomethingElse) && [outcome.code, other.code].includes('NOT_FOUND');
    // This route links the members that exist before it creates the others, and `set` does so the other way round.
    const entries = Object.values(scenario.request.fields[0].args ?? {}).find(Array.isArray) ?? [];
    const hasOtherOrder = route.name === 'set and create' && entries.length > 1 && areBothRefused(outcome, other);
    if (excused('oneFaultIsReported', isDeniedAndMissing || hasOtherOrder)) return undefined;
    // A member that `orCreate` makes may replace the owner itself. A route can meet that before it meets a repeated entry.
    const repeatsAndLosesOwner =
      JSON.stringify(entries).includes('"orCreate"') &&
      [outcome.code, other.code].includes('NOT_FOUND') &&
      [outcome, other].some(({ message }) => /List each once/.test(message ?? ''));
    if (excused('oneFaultIsReported', repeatsAndLosesOwner)) return undefined;
    const removesNothing =
      outcome.code === 'FORBIDDEN' &&
      !other.code &&
      /^remove/.test(scenario.request.fields[0].name) &&
      !differenceOf(tablesOf(rows), tablesOf(other.rows));
    if (excused('removeNeedsItsRule', removesNothing)) return undefined;
    const refusedMove = [outcome, other].find(({ message }) =>
      /^You may not (update|set \w+Position)/.test(message ?? ''),
    );
    const links = route.orders?.links;
    const mayMove = (row: Row) =>
      trial.sight.allows(links!, row, 'update') &&
      trial.sight.meets(
        links!,
        row,
        trial.sight.columnRuleOf(links!, orderOf(route.orders!.toOwner)!.column, 'update'),
      );
    const onlySomeMayMove =
      !!links && !!orderOf(route.orders!.toOwner) && new Set(rows[links.name].map(mayMove)).size > 1;
    if (excused('setMovesEither', !!refusedMove && onlySomeMayMove)) return undefined;
    if (excused('limitsCountTheRequest', [outcome.code, other.code].includes('LIMIT_EXCEEDED'))) return undefined;
    return endedApart(outcome, other);
  }
  const detail = differenceOf(tablesOf(outcome.rows), tablesOf(other.rows));
  return detail ? { kind: 'other tables', detail } : undefined;
}

function routesFor({ world: { served }, sight }: Trial, { name, args = {} }: Field) {
  const { verb, table, collection } = served.subjectOf(name) ?? {};
  if (collection) return new LinkRoutes(served, sight).of(verb!, collection, args);
  return table ? new RowRoutes(served, sight).of(verb!, table, args) : [];
}

export const routesAgree: Law = async (trial) => {
  const { scenario, world } = trial;
  const { request, seed, step } = scenario;
  if (request.operation !== 'mutation' || request.fields.length > 1) return undefined;
  const [field] = request.fields;
  if (trial.outcome.code && field.fields?.some(({ name }) => name !== '__typename')) {
    // The other routes select nothing, so a fault in this one's payload must not count.
    const bare = { ...scenario, request: mutationOf({ ...field, fields: [{ name: '__typename' }] }), watch: undefined };
    return routesAgree({ ...trial, scenario: bare, outcome: (await world.run(bare))! });
  }
  const { schema } = world.api;
  const args = { name: field.name, json: JSON.stringify(variablesOf(schema, field)) };
  const dice = diceFor(seed, step, 'routes');
  const viaMutate =
    scenario.route || dice.chance(15) ? [{ name: 'context.mutate', fields: [{ name: 'call', args }] }] : [];
  const routes = [...routesFor(trial, field), ...viaMutate].filter(
    (route: Route) =>
      requestText(schema, mutationOf(...route.fields)) &&
      !excused('nestingIsAnUpdate', !!route.through && !mayGoThrough(trial, route.through)),
  );
  for (const route of scenario.route ? routes.filter(({ name }) => name === scenario.route) : dice.some(routes, 3, 3)) {
    const breach = await compare(trial, route);
    if (breach) {
      return {
        ...breach,
        kind: `${route.name}: ${breach.kind}`,
        second: { request: mutationOf(...route.fields), route: route.name },
      };
    }
  }
  return undefined;
};
