import type { Json } from '../../../support/api.js';
import { columnOf, type Table } from '../../design/design.js';
import { plainName, variablesOf } from '../../requests/request.js';
import type { Breach, Trial } from '../law.js';
import { isValid } from './columns.js';

const valueAt = (args: Json, path: Json[]) => path.reduce((inner, step) => inner?.[step], args);

/** The columns that one flat input gives a value which their annotations refuse. */
const invalidIn = (table: Table | undefined, input: Json): string[] =>
  Object.keys((table && input) ?? {}).filter((name) => {
    const column = columnOf(table!, name);
    return column && !isValid(column, input[name]);
  });

/** An error's `fields` name only values that were given, and every bad one among the mutation's own columns. */
export function formErrorsAreWhole({ scenario: { request }, world, outcome, count }: Trial): Breach | undefined {
  const { fields = [], code, message = '' } = outcome;
  if (request.operation !== 'mutation' || request.fields.length > 1) return undefined;
  const detail = JSON.stringify(fields);
  if (/^Another .* Give a different one|^\S+ must (have at|be at|match)/.test(message) && fields.length === 0) {
    return /unique value/.test(message) ? undefined : { kind: 'an error about a value has no fields', detail: message };
  }
  if (fields.length === 0) return undefined;
  count('errors with fields');
  const [field] = request.fields;
  const args = variablesOf(world.api.schema, field);
  const isOfInput = code === 'BAD_USER_INPUT' && /^\S+ must /.test(message);
  if (isOfInput && fields.some(({ path }) => valueAt(args, path) === undefined)) {
    return { kind: 'a path in fields leads to no value', detail };
  }
  const { table, collection } = world.served.subjectOf(field.name) ?? {};
  const inputs = collection ? { edge: collection.links } : { data: table, create: table, update: table };
  for (const [argument, own] of isOfInput ? Object.entries(inputs) : []) {
    const listed = fields.filter(({ path }) => path[0] === argument).map(({ path }) => plainName(String(path.at(-1))));
    const missed = invalidIn(own, field.args?.[argument]).filter((name) => !listed.includes(name));
    if (missed.length > 0) return { kind: 'a bad value is not in fields', detail: `${missed.join()} in ${detail}` };
  }
  return undefined;
}
