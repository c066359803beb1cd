import type { Design, Row, Rows, Table } from '../../design/design.js';
import { type Field, wordsOf } from '../../requests/request.js';
import type { Subject } from '../../requests/served.js';
import { changesBetween, type RowChange } from '../../rows/changes.js';
import { Sight } from '../../rows/sight.js';
import type { Breach, Trial } from '../law.js';

/** What the checks of soundness know of a mutation that committed. */
export interface Facts extends Trial {
  design: Design;
  before: Rows;
  after: Rows;
  sightAfter: Sight;
  changes: RowChange[];
  /** Every name in the request's arguments. */
  words: Set<string>;
  /** Set if the request has one field. */
  only?: Field & Partial<Subject> & { payload: Row };
  /** Whether it is one field with nothing nested, so that each row changed in one step. */
  isOneStep: boolean;
}

export type Check = (facts: Facts) => Iterable<Breach> | AsyncIterable<Breach>;

export function factsOf(trial: Trial): Facts {
  const { scenario, outcome, world } = trial;
  const { design, rows, caller, request } = scenario;
  const words = wordsOf(request);
  const [field] = request.fields;
  const only =
    request.fields.length === 1
      ? { ...field, ...world.served.subjectOf(field.name), payload: outcome.data.f0 }
      : undefined;
  const relations = design.foreignKeys.flatMap(({ name, back }) => [name, back]);
  const nests = (name: string) =>
    relations.includes(name) || name === 'item' || world.served.collections.some(({ names }) => names.field === name);
  const inner = wordsOf({
    ...request,
    fields: Object.values(field.args ?? {}).map((value) => ({ name: '', args: { '': value } })),
  });
  return {
    ...trial,
    design,
    before: rows,
    after: outcome.rows,
    sightAfter: new Sight(design, outcome.rows, caller),
    changes: changesBetween(design, rows, outcome.rows),
    words,
    only,
    isOneStep: !!only && ![...inner].some(nests),
  };
}

export const about = (kind: string, table: Table, row: Row | undefined): Breach => ({
  kind,
  detail: `${table.name} ${JSON.stringify(row)}`,
});
