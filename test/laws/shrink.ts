import type { Json } from '../support/api.js';
import { runCleanups } from '../support/files.js';
import type { Scenario } from './checks/law.js';
import {
  type Design,
  type ForeignKey,
  keysFrom,
  keysTo,
  omitFrom,
  orderOf,
  ownColumns,
  pickFrom,
  type Row,
  type Rule,
  type Table,
  tableOf,
} from './design/design.js';
import { isSet } from './rows/related.js';
import { closeGaps, withDependents, withoutRows } from './rows/remove.js';
import { begin, type Fault, faultIn } from './trial.js';
import { Worlds } from './world/world.js';

/** Every value that lacks one entry or item, at any depth. */
function* withOnePartLess(value: Json): Generator<Json> {
  if (!value || typeof value !== 'object') return;
  const isList = Array.isArray(value);
  for (const name of Object.keys(value)) yield isList ? value.toSpliced(Number(name), 1) : omitFrom(value, [name]);
  for (const [name, inner] of Object.entries(value)) {
    for (const less of withOnePartLess(inner)) {
      yield isList ? value.with(Number(name), less) : { ...value, [name]: less };
    }
  }
}

function* smallerFields(fields: Scenario['request']['fields']): Generator<Json> {
  for (const [i, field] of fields.entries()) {
    if (fields.length > 1) yield fields.toSpliced(i, 1);
    if (field.fields && field.fields[0].name !== '__typename') {
      yield fields.with(i, { ...field, fields: [{ name: '__typename' }] });
    }
  }
  for (const [i, field] of fields.entries()) {
    for (const args of withOnePartLess(field.args)) yield fields.with(i, { ...field, args });
    for (const below of smallerFields(field.fields ?? [])) yield fields.with(i, { ...field, fields: below });
  }
}

/** Changes that need no other server. */
function* smallerRequestsAndRows(scenario: Scenario): Generator<Partial<Scenario>> {
  const { design, request, rows, watch } = scenario;
  if (watch) yield { watch: undefined };
  for (const fields of smallerFields(request.fields)) yield { request: { ...request, fields } };
  for (const fields of smallerFields(watch?.request.fields ?? [])) {
    yield { watch: { ...watch!, request: { ...watch!.request, fields } } };
  }
  const without = (table: Table, leaving: Row[]) => {
    const all = new Set(leaving.flatMap((row) => [...withDependents(design, rows, table, row).keys()]));
    return { rows: closeGaps(design, withoutRows(rows, all)) };
  };
  const withoutParents = (key: ForeignKey, chosen: Row[]) => {
    const cleared = Object.fromEntries(ownColumns(key).map((name) => [name, null]));
    return {
      rows: closeGaps(design, {
        ...rows,
        [key.child]: rows[key.child].map((row) => (chosen.includes(row) ? { ...row, ...cleared } : row)),
      }),
    };
  };
  const allThenEach = (all: Row[]) => [...(all.length > 1 ? [all] : []), ...all.map((row) => [row])];
  for (const table of design.tables.toReversed()) {
    for (const key of keysFrom(design, table).filter(({ optional, isEnd }) => optional && !isEnd)) {
      for (const chosen of allThenEach(rows[table.name].filter((row) => isSet(key, row)))) {
        yield withoutParents(key, chosen);
      }
    }
  }
  for (const table of design.tables.toReversed()) {
    for (const leaving of allThenEach(rows[table.name])) yield without(table, leaving);
  }
}

function dropColumn(table: Table, name: string) {
  table.columns = table.columns.filter((column) => column.name !== name);
  table.uniques = table.uniques.filter((key) => !key.includes(name));
}

function dropKey(design: Design, key: ForeignKey) {
  const child = tableOf(design, key.child);
  design.foreignKeys = design.foreignKeys.filter((other) => other !== key);
  const isUsed = (name: string) => keysFrom(design, child).some(({ columns }) => columns.includes(name));
  for (const name of [...ownColumns(key), orderOf(key)?.column ?? '']) if (!isUsed(name)) dropColumn(child, name);
}

function dropTable(design: Design, table: Table) {
  if (!design.tables.includes(table)) return;
  for (const key of keysTo(design, table).filter(({ child }) => child !== table.name)) {
    const child = tableOf(design, key.child);
    if (child && key.isEnd) dropTable(design, child);
    else if (child) dropKey(design, key);
  }
  design.foreignKeys = design.foreignKeys.filter(({ child }) => child !== table.name);
  design.tables = design.tables.filter((other) => other !== table);
  if (table.role === 'history') {
    for (const other of design.tables) other.notes = other.notes.filter(([note]) => note !== 'audited');
  }
}

function namesOnlyWhatExists(design: Design, table: Table, rule: Rule): boolean {
  return Object.entries<Json>(rule as Json).every(([name, test]) => {
    if (name === 'OR') return test.every((part: Rule) => namesOnlyWhatExists(design, table, part));
    const toParent = keysFrom(design, table).find((key) => key.name === name);
    if (toParent) return namesOnlyWhatExists(design, tableOf(design, toParent.parent), test ?? {});
    return [...table.columns.map((column) => column.name), ...keysTo(design, table).map(({ back }) => back)].includes(
      name,
    );
  });
}

/** Takes out of the config what the schema no longer has. Gives false if a rule or a function still needs it. */
function tidyConfig(design: Design) {
  const { config } = design;
  const names = design.tables.map(({ name }) => name);
  const kept = (object: Json, known: string[]) =>
    object &&
    pickFrom(
      object,
      Object.keys(object).filter((name) => known.includes(name)),
    );
  const columnsOf = (name: string) => tableOf(design, name).columns.map((column) => column.name);
  Object.assign(config, {
    access: kept(config.access, names),
    values: kept(config.values, names),
    policies: kept(config.policies, names),
    hooks: config.hooks?.filter((name) => names.includes(name)),
    computed: config.computed?.filter((name) => names.includes(name)),
  });
  const fillersFit = Object.entries(config.values ?? {}).every(([name, moments]) =>
    Object.values(moments)
      .flatMap(Object.values)
      .every(
        (filler) =>
          filler.kind !== 'fromParent' ||
          keysFrom(design, tableOf(design, name)).some((key) => key.name === filler.relation),
      ),
  );
  return (
    fillersFit &&
    Object.entries(config.access ?? {}).every(([name, rules]) => {
      if (rules.fields) rules.fields = kept(rules.fields, columnsOf(name));
      const { fields = {}, ...own } = rules;
      return [own, ...Object.values(fields)]
        .flatMap(Object.values)
        .every((rule) => namesOnlyWhatExists(design, tableOf(design, name), rule));
    })
  );
}

/** Edits of a copy of the design, the largest first. */
function* designEdits({
  tables,
  foreignKeys,
  config,
  enforced,
  indexSeed,
}: Design): Generator<(design: Design) => unknown> {
  if (indexSeed !== undefined) yield (design) => delete design.indexSeed;
  for (const name of Object.keys(config).filter((option) => config[option as 'hooks'])) {
    yield (design) => delete design.config[name as 'hooks'];
  }
  for (const i of [...tables.keys()].reverse()) yield (design) => dropTable(design, design.tables[i]);
  for (const [i, key] of foreignKeys.entries()) {
    if (!key.isEnd) yield (design) => dropKey(design, design.foreignKeys[i]);
  }
  if (!enforced) yield (design) => (design.enforced = true);
  for (const [name, rules] of Object.entries(config.access ?? {})) {
    const open = { read: true, create: true, update: true, delete: true };
    if (Object.values(rules).some((rule) => rule !== true)) yield (design) => (design.config.access![name] = open);
    for (const column of Object.keys(rules.fields ?? {})) {
      yield (design) => delete design.config.access![name].fields![column];
    }
    for (const action of Object.keys(rules).filter((found) => found !== 'fields' && rules[found as 'read'] !== true)) {
      yield (design) => (design.config.access![name][action as 'read'] = true);
    }
  }
  for (const [name, moments] of Object.entries(config.values ?? {})) {
    for (const [moment, fillers] of Object.entries(moments)) {
      for (const column of Object.keys(fillers)) {
        yield (design) => delete design.config.values![name][moment as 'create']![column];
      }
    }
  }
  for (const [i, table] of tables.entries()) {
    const needed = [
      ...table.id,
      ...foreignKeys.flatMap((key) => [
        ...(key.child === table.name ? [...key.columns, key.tag?.column] : []),
        ...(key.parent === table.name ? key.references : []),
      ]),
    ];
    const spare =
      table.role === 'history'
        ? []
        : table.columns.filter(({ name }) => !needed.includes(name)).map(({ name }) => name);
    for (const name of spare) yield (design) => dropColumn(design.tables[i], name);
    for (const n of table.notes.keys()) yield (design) => design.tables[i].notes.splice(n, 1);
    for (const [n, column] of table.columns.entries()) {
      if (column.notes.length > 0 && column.name !== 'gone' && column.name !== 'version') {
        yield (design) => design.tables[i].columns[n].notes.pop();
      }
    }
  }
  for (const [i, key] of foreignKeys.entries()) {
    for (const side of ['notes', 'backNotes'] as const) {
      for (const [n, [note]] of key[side].entries()) {
        if (!['values', 'map'].includes(note)) yield (design) => design.foreignKeys[i][side].splice(n, 1);
      }
    }
  }
}

function* smallerDesigns({ design, rows, respellings }: Scenario): Generator<Partial<Scenario>> {
  for (const name of respellings.length > 1 ? respellings : []) {
    yield { respellings: respellings.filter((other) => other !== name) };
  }
  for (const edit of designEdits(design)) {
    const copy = structuredClone(design);
    edit(copy);
    if (!tidyConfig(copy)) continue;
    const kept = copy.tables.map(({ name, columns }) => [
      name,
      rows[name].map((row) => pickFrom(row, [...columns.map((column) => column.name), 'serial'])),
    ]);
    yield { design: copy, rows: Object.fromEntries(kept) };
  }
}

/** Takes away rows, arguments and parts of the design for as long as the same kind of fault shows, or until the time is up. */
export async function shrink(fault: Fault, milliseconds: number): Promise<Fault> {
  const end = Date.now() + milliseconds;
  let smallest = { ...fault, scenario: { ...fault.scenario, route: fault.second?.route } };
  let worlds = new Worlds();
  async function stillFails(change: Partial<Scenario>) {
    // A design that cannot start, or that the checks cannot read, is no smaller example.
    const found = await begin(worlds, { ...smallest.scenario, ...change })
      .then((trial) => trial && faultIn(trial, fault.law))
      .catch(() => undefined);
    if (found?.kind === fault.kind) smallest = found as typeof smallest;
    return found?.kind === fault.kind;
  }
  // After a success, the same place in the new list of candidates holds the next one to try.
  async function pass(candidates: (scenario: Scenario) => Iterable<Partial<Scenario>>, afterEach = async () => {}) {
    let progress = false;
    for (let i = 0, all = [...candidates(smallest.scenario)]; i < all.length && Date.now() < end; await afterEach()) {
      if (await stillFails(all[i])) [all, progress] = [[...candidates(smallest.scenario)], true];
      else i++;
    }
    return progress;
  }
  async function closeWorlds() {
    await runCleanups();
    worlds = new Worlds();
  }
  do while (await pass(smallerRequestsAndRows));
  while (await pass(smallerDesigns, closeWorlds));
  await closeWorlds();
  return smallest;
}
