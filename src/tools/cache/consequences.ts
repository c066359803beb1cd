import { configuredColumnRule, configuredRule, type Rule } from '../../access/rules.js';
import { orderingsOf } from '../../model/handle-columns.js';
import { formulaOf } from '../../model/mappings/computed.js';
import type { Table } from '../../model/types.js';
import type { SchemaSettings } from '../../request/request.js';
import { hasSubquery } from '../../sql/computed/formulas.js';
import { tryFormula } from '../../sql/computed/trial.js';
import { dialectFor } from '../../sql/dialects/choose.js';
import { answerFacts } from './answer-facts.js';
import type { Consequence, Description, Facts } from './client/description.js';
import { ANYTHING, foreignKeyOf, namesOf, paired, stampsOf, STAYS_HELD } from './facts.js';

/** A consequence, with the table whose change sets it off. */
type Entry = [table: string, Consequence];

/** Cascades, and what a new key does to the row and its children. */
function ofChildren(table: Table): Entry[] {
  const children = table.relations.filter(({ holdsKey }) => !holdsKey);
  const own: Consequence[] = [
    { when: namesOf(table.identity), then: { table: table.name, facts: ['+', '-'], by: 'row' } },
  ];
  for (const relation of children) {
    const { target, from, to, onDelete, opposite } = relation;
    const [key, by] = [namesOf(foreignKeyOf(relation).columns), paired(to, from)];
    own.push({ when: namesOf(from), then: { table: target.name, facts: key } });
    if (onDelete === 'Cascade') own.push({ when: ['-'], then: { table: target.name, facts: ['-'], by } });
    else if (onDelete !== 'Restrict') {
      own.push({ when: ['-'], then: { table: target.name, facts: key, by: onDelete === 'SetNull' ? by : undefined } });
    }
    // A link is seen only while both its ends are.
    if (target.kind === 'implicit' || target.join?.ends.includes(opposite)) {
      own.push({ when: ['-', '?'], then: { table: target.name, facts: ['?'], by } });
    }
  }
  return own.map((consequence) => [table.name, consequence]);
}

function ofOrphans({ name, owners }: Table): Entry[] {
  return owners.map((relation): Entry => {
    const { table, columns } = foreignKeyOf(relation);
    const key = namesOf(columns);
    return relation.holdsKey
      ? [
          table.name,
          {
            when: ['-', ...key],
            then: { table: name, facts: ['-'], by: paired(relation.to, relation.from) },
            isOrphan: true,
          },
        ]
      : [name, { when: key, unless: STAYS_HELD, then: { table: name, facts: ['-'], by: 'row' }, isOrphan: true }];
  });
}

/** What the server does to the same table: it shifts positions, displaces partners, and marks rows. */
function ofUpkeep(settings: SchemaSettings, table: Table): Entry[] {
  const { name, relations, softDelete, history } = table;
  const own: Consequence[] = orderingsOf(table).map(({ toLinks, position }) => ({
    when: ['+', '-', ...namesOf([...toLinks.to, position])],
    then: { table: name, facts: namesOf([position]), by: paired(toLinks.to, toLinks.to) },
  }));
  for (const relation of relations.filter(({ holdsKey, opposite }) => holdsKey && !opposite.list)) {
    const key = namesOf(foreignKeyOf(relation).columns);
    const facts = relation.nullable && !table.join ? [...key, ...stampsOf(settings, table)] : ['-'];
    own.push({ when: ['+', ...key], then: { table: name, facts } });
  }
  if (softDelete) {
    own.push({
      when: ['-'],
      then: { table: name, facts: [softDelete.fieldName, ...stampsOf(settings, table)], by: 'row' },
    });
  }
  const changes = ['+', '-', ...namesOf(table.columns)];
  if (history) own.push({ when: changes, then: { table: history.target.name, facts: ['+'] } });
  // A hook can write anything.
  if (settings.hooked?.includes(table)) own.push({ when: changes, then: ANYTHING });
  return own.map((consequence) => [name, consequence]);
}

/**
 * A computed field changes with any column of its row, since its function may choose among them. With a subquery, or if
 * its SQL cannot be learned, it changes with anything.
 */
function ofComputed({ model }: SchemaSettings, { name, columns, computed }: Table): Entry[] {
  return computed.map((field): Entry => {
    const formula = formulaOf(field)!;
    const trials = tryFormula(dialectFor(model), field, formula);
    const reachesOut =
      trials.every((trial) => trial instanceof Error) ||
      trials.some((trial) => !(trial instanceof Error) && trial.hasSubquery) ||
      hasSubquery(String(formula.write));
    const then = { table: name, facts: [field.fieldName] };
    return reachesOut ? ['*', { when: ['*'], then }] : [name, { when: namesOf(columns), then: { ...then, by: 'row' } }];
  });
}

/** What the caller may see changes with the rows that the read rules test. */
function ofRules({ model, rules }: SchemaSettings, table: Table): Entry[] {
  const follow = (reads: readonly Facts[], facts: string[], of = table): Entry[] =>
    reads.map((read) => [
      read.table,
      { when: read.facts, then: { table: of.name, facts, by: of === table ? read.by : undefined } },
    ]);
  const readsOf = (rule: Rule): Facts[] => (typeof rule === 'function' ? answerFacts(model, table, rule) : []);
  if (table.kind === 'view') return follow([ANYTHING], ['?', ...namesOf([...table.columns, ...table.computed])]);
  const policies = table.underPolicies ? follow([ANYTHING], ['?']) : [];
  if (!rules || table.kind === 'implicit') return policies;

  const columns = [...table.columns, ...table.computed].flatMap((column) => {
    const reads = readsOf(configuredColumnRule(rules, table.name, column.name, 'read'));
    return [
      ...follow(reads, [column.fieldName]),
      ...(table.history ? follow(reads, ['?', 'before', 'after'], table.history.target) : []),
    ];
  });
  return [...policies, ...follow(readsOf(configuredRule(rules, table.name, 'read')), ['?']), ...columns];
}

/** For each table, what follows from a change to it. */
export function describeConsequences(settings: SchemaSettings): Description['consequences'] {
  const consequences: Description['consequences'] = {};
  for (const table of settings.model.tables) {
    const entries = [
      ...ofChildren(table),
      ...ofOrphans(table),
      ...ofUpkeep(settings, table),
      ...ofComputed(settings, table),
      ...ofRules(settings, table),
    ];
    for (const [name, consequence] of entries) (consequences[name] ??= []).push(consequence);
  }
  return consequences;
}
