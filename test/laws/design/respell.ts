import type { Json } from '../../support/api.js';
import { type Dice, diceFor } from '../dice.js';
import {
  columnOf,
  type Design,
  has,
  keysFrom,
  keysOf,
  keysTo,
  type ModelRules,
  type Provider,
  type Rule,
  type Table,
  tableOf,
} from './design.js';
import { RENAMEABLE, spellingNote } from './draw-columns.js';
import { canBeMasked, mayHavePolicies } from './draw-config.js';
import { audit, auditable } from './draw-design.js';

// Other ways to write a design, none of which may change what is allowed, refused or stored.

const EVERY_ACTION = ['read', 'create', 'update', 'delete'];
const modelsOf = (design: Design) => design.tables.filter(({ role }) => role !== 'implicit');

/** A `where` with the same meaning. */
function equalForm(design: Design, table: Table, where: Json, dice: Dice): Json {
  const parts = Object.entries<Json>(where).map(([name, value]) => {
    if (name === 'OR' || name === 'AND') {
      return { [name]: value.toReversed().map((part: Json) => equalForm(design, table, part, dice)) };
    }
    const toParent = keysFrom(design, table).find((key) => key.name === name);
    if (toParent) return { [name]: { is: value && equalForm(design, tableOf(design, toParent.parent), value, dice) } };
    const toChildren = keysTo(design, table).find((key) => key.back === name);
    if (toChildren && value.some) {
      const inner = equalForm(design, tableOf(design, toChildren.child), value.some, dice);
      return dice.pick([{ [name]: { some: inner } }, { NOT: { [name]: { none: inner } } }]);
    }
    if (toChildren || typeof value === 'object') return { [name]: value };
    const held = keysFrom(design, table).find(({ columns, tag }) => !tag && name !== 'org' && columns.includes(name));
    const reachesEveryParent = design.enforced && !design.config.policies;
    if (held && reachesEveryParent && dice.chance(70)) {
      return { [held.name]: { [held.references[held.columns.indexOf(name)]]: value } };
    }
    const listed = typeof value === 'boolean' ? { not: !value } : { in: [value] };
    return { [name]: dice.pick([{ equals: value }, listed]) };
  });
  return dice.pick([{ AND: parts }, { OR: [{ AND: parts }, { AND: parts }] }, { AND: [{}, ...parts] }]);
}

function rewriteRules(design: Design, dice: Dice) {
  for (const [name, { fields = {}, ...own }] of Object.entries(design.config.access ?? {})) {
    const rewritten = (rules: Json) =>
      Object.fromEntries(
        Object.entries<Rule>(rules).map(([action, rule]) => [
          action,
          typeof rule === 'boolean' ? rule : equalForm(design, tableOf(design, name), rule, dice),
        ]),
      );
    const columns = Object.entries(fields).map(([column, rules]) => [column, rewritten(rules)]);
    design.config.access![name] = { ...rewritten(own), fields: Object.fromEntries(columns) };
  }
}

function allowEverything(design: Design, dice: Dice) {
  const wasOpen = !design.config.access;
  design.config.access ??= {};
  for (const table of modelsOf(design)) {
    const always = (): Rule =>
      dice.pick([{}, columnOf(table, 'open') ? { OR: [{ open: true }, { open: false }] } : {}]);
    const rules: ModelRules = (design.config.access[table.name] ??= {});
    for (const action of EVERY_ACTION as 'read'[]) if (wasOpen || rules[action] === true) rules[action] = always();
    if (table.role === 'history') continue;
    rules.fields ??= {};
    for (const { name } of table.columns.filter(() => dice.chance(40))) {
      // A column with a read rule is no key, and hides the relation whose foreign key it is.
      const isKey = [...keysOf(table), ...keysFrom(design, table).map(({ columns }) => columns)].flat().includes(name);
      const read = canBeMasked(design, table, name) && !isKey ? { read: always() } : {};
      rules.fields[name] = { create: always(), update: always(), ...read, ...rules.fields[name] };
    }
  }
}

function respellColumns(design: Design, dice: Dice) {
  for (const table of design.tables.filter(({ role }) => role === 'entity' || role === 'join')) {
    const inKeys = keysOf(table).flat();
    for (const column of table.columns.filter(({ name }) => RENAMEABLE.includes(name) && !inKeys.includes(name))) {
      column.notes = column.notes.filter(([note]) => note !== 'name' && note !== 'embedded');
      const how = dice.pick(['name', 'embedded', 'plain'] as const);
      if (how !== 'plain') column.notes.push(spellingNote(how, column.name));
    }
  }
}

/** Prisma takes no relations that cascade in a circle without foreign keys. */
function worksWithoutForeignKeys({ tables, foreignKeys }: Design) {
  const place = (name: string) => tables.findIndex((table) => table.name === name);
  return foreignKeys.every(
    ({ child, parent, tag, onDelete, onUpdate }) =>
      tag || place(parent) < place(child) || (parent === child && onDelete === 'Restrict' && onUpdate === 'Restrict'),
  );
}

export const RESPELLINGS: Record<string, (design: Design, dice: Dice, provider: Provider) => void> = {
  columns: respellColumns,
  equalRules: rewriteRules,
  allowEverything,
  hideDenied: ({ config }) => void (config.hideDenied = !!config.access && !config.hideDenied),
  subscriptions: ({ config }) => void (config.subscriptions = !config.subscriptions),
  // Without the option, the schema's text has the annotations that it stood for.
  protectGenerated: ({ config }) => void (config.protectGenerated = false),
  prisma: ({ config }) => void (config.prisma = !config.policies && !config.prisma),
  history(design) {
    audit(
      design,
      auditable(design).filter((table) => !has(table, 'audited')),
    );
    if (design.config.access) design.config.access.History ??= { read: true };
  },
  indexes(design, dice) {
    design.indexSeed = design.indexSeed === undefined || dice.chance(50) ? dice.below(1000) : undefined;
    design.config.limits = { ...design.config.limits, keysReadAhead: dice.pick([1, 2, 1000]) };
  },
  relationMode(design) {
    if (worksWithoutForeignKeys(design)) design.enforced = !design.enforced;
  },
  policies(design, _, provider) {
    if (provider !== 'postgresql' || design.config.prisma || !mayHavePolicies(design)) return;
    design.config.policies ??= Object.fromEntries(auditable(design).map(({ name }) => [name, 'all']));
  },
};

export function respelled(design: Design, respellings: readonly string[], seed: number, provider: Provider) {
  const copy = structuredClone(design);
  for (const name of Object.keys(RESPELLINGS).filter((known) => respellings.includes(known))) {
    RESPELLINGS[name](copy, diceFor(seed, name), provider);
  }
  return copy;
}
