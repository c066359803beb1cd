import {
  type Action,
  columnOf,
  columnWith,
  type Config,
  type Design,
  endsOf,
  farEnd,
  type Filler,
  has,
  keysFrom,
  keysTo,
  type ModelRules,
  ownColumns,
  positionsOf,
  type Rule,
  type Table,
  tableOf,
} from './design.js';
import { agreeOn, type Drawing, onlyOn } from './draw-columns.js';

const MINE = { org: '$org' };
const OPEN = { open: true };
const modelsOf = (design: Design) => design.tables.filter(({ role }) => role !== 'implicit');

/** "I am linked to this row", through each join that has the callers' model at its other end. */
function memberships(design: Design, table: Table) {
  return keysTo(design, table).flatMap((key) => {
    const far = farEnd(design, key);
    if (far?.parent !== 'Ant' || key.child.startsWith('_')) return [];
    return [{ key, rule: { [key.back]: { some: { [`${far.name}Id`]: '$me' } } } }];
  });
}

/** The rules that make sense on a table, each with its weight. */
function rulesFor(design: Design, table: Table): [number, Rule][] {
  const [hasOrg, hasOpen] = ['org', 'open'].map((name) => (columnOf(table, name) ? 1 : 0));
  const parents = keysFrom(design, table).filter(({ tag }) => !tag);
  const viaParent = parents.map(({ name, optional, isEnd }): [number, Rule] =>
    optional && !isEnd ? [1, { OR: [{ [name]: null }, { [name]: MINE }] }] : [3, { [name]: MINE }],
  );
  const viaLinks = memberships(design, table).map(({ rule }): [number, Rule] => [3, { OR: [OPEN, rule] }]);
  return [
    [3, true],
    [hasOrg * 8, MINE],
    [hasOrg * hasOpen * 6, { ...MINE, ...OPEN }],
    [hasOrg * hasOpen * 2, { OR: [MINE, OPEN] }],
    [hasOpen * 2, OPEN],
    ...viaParent,
    ...viaLinks,
  ];
}

/** "Members may add members", and "there is room for three". */
function createRulesFor(design: Design, table: Table): Rule[] {
  return keysFrom(design, table).flatMap((key) => {
    const own = memberships(design, tableOf(design, key.parent)).find((found) => found.key === key);
    const counted = key.single || key.tag || key.optional ? [] : [{ [key.name]: { [key.back]: { count: { lt: 3 } } } }];
    return own ? [{ [key.name]: own.rule }, { [key.name]: own.rule }, ...counted] : counted;
  });
}

/** Whether a column may have a read rule: it must not show in any other way. */
export function canBeMasked(design: Design, table: Table, name: string) {
  const subsets = design.foreignKeys.some(({ backNotes }) => backNotes.some(([note]) => note === 'subset'));
  if (name === 'title' && has(table, 'fullText')) return false;
  if (name === 'kind') return !subsets && !columnWith(table, 'discriminator');
  const key = keysFrom(design, table).find((found) => ownColumns(found).includes(name));
  return key ? !key.isEnd && !key.tag : ['title', 'score', 'extra', 'badge', 'traits', 'scan'].includes(name);
}

function drawColumnRules({ dice }: Drawing, design: Design, table: Table): ModelRules['fields'] {
  const special = [...keysFrom(design, table).flatMap(ownColumns), ...positionsOf(design, table)];
  const ordinary = ['title', 'score', 'extra', 'badge', 'traits', 'kind', 'scan', 'text'];
  const fields: ModelRules['fields'] = {};
  for (const { name, pool, type } of table.columns.filter(({ name }) => [...special, ...ordinary].includes(name))) {
    if (!dice.chance(50)) continue;
    const aboutRow = (): Rule =>
      dice.pick([false, columnOf(table, 'open') ? OPEN : false, columnOf(table, 'org') ? MINE : false]);
    const aboutValue = ['title', 'text', 'kind'].includes(name) && type !== 'Json';
    const toWrite = (): Rule => (aboutValue && dice.chance(75) ? { [name]: { in: pool.slice(0, 2) } } : aboutRow());
    const rules: Partial<Record<Action, Rule>> = {};
    if (canBeMasked(design, table, name) && dice.chance(60)) rules.read = aboutRow();
    if (!special.includes(name) && dice.chance(aboutValue ? 60 : 35)) rules.create = toWrite();
    else if (special.includes(name) && dice.chance(10)) rules.create = aboutRow();
    if (dice.chance(50)) rules.update = toWrite();
    fields[name] = rules;
  }
  return fields;
}

function drawAccess(drawing: Drawing, design: Design): Config['access'] {
  const { dice } = drawing;
  const access: Config['access'] = {};
  for (const table of modelsOf(design)) {
    if (table.role === 'history') {
      access[table.name] = { read: dice.pick([true, true, { actor: { in: ['1'] } }]) };
      continue;
    }
    const any = () => dice.weighted(rulesFor(design, table));
    const read = dice.chance(2) ? false : any();
    const toWrite = () =>
      dice.weighted([
        [12, read],
        [4, any()],
        [3, true],
        [1, false],
      ] as const);
    const rules: ModelRules = { read, create: toWrite(), update: toWrite(), delete: toWrite() };
    const special = createRulesFor(design, table);
    if (special.length > 0 && dice.chance(table.role === 'join' ? 45 : 10)) rules.create = dice.pick(special);
    if (table.role === 'entity' && dice.chance(25)) rules.link = toWrite();
    if (dice.chance(70)) rules.fields = drawColumnRules(drawing, design, table);
    access[table.name] = rules;
  }
  return access;
}

function drawFillers(drawing: Drawing, design: Design, table: Table) {
  const { dice } = drawing;
  const [create, update]: Record<string, Filler>[] = [{}, {}];
  const fill = (name: string, filler: Filler, updateToo: boolean) => {
    create[name] = filler;
    if (updateToo) update[name] = filler;
  };
  const parent = keysFrom(design, table).find(({ optional, columns }) => !optional && columns.length === 1);
  const byCaller = keysFrom(design, table).find(
    ({ parent, tag, references }) => parent === 'Ant' && !tag && references.includes('id'),
  );
  if (columnOf(table, 'org') && parent && dice.chance(50)) {
    fill('org', { kind: 'fromParent', relation: parent.name }, false);
  } else if (columnOf(table, 'org') && dice.chance(70)) fill('org', { kind: 'fixed', value: '$org' }, dice.chance(40));
  if (byCaller && dice.chance(20)) fill(`${byCaller.name}Id`, { kind: 'fixed', value: '$me' }, dice.chance(20));
  if (columnOf(table, 'badge') && dice.chance(50)) fill('badge', { kind: 'fixed', value: 'iron' }, dice.chance(50));
  if (columnOf(table, 'code') && agreeOn(drawing, 'case') && dice.chance(60)) fill('code', { kind: 'lowerCase' }, true);
  return Object.fromEntries(
    Object.entries({ create, update }).filter(([, fillers]) => Object.keys(fillers).length > 0),
  );
}

/** A large object belongs to the role that made it, so a design with one has no policies. */
export const mayHavePolicies = (design: Design) =>
  !design.tables.some(({ columns }) => columns.some((column) => has(column, 'largeObject')));

function drawPolicies({ dice }: Drawing, design: Design): Config['policies'] {
  const tables = modelsOf(design).filter((table) => columnOf(table, 'org') && dice.chance(70));
  const canBeOpen = (table: Table) => columnOf(table, 'open') && endsOf(design, table).length === 0;
  return Object.fromEntries(
    tables.map((table) => [table.name, canBeOpen(table) && dice.chance(35) ? 'ownOrOpen' : 'own']),
  );
}

export function drawConfig(drawing: Drawing, design: Design): Config {
  const { dice } = drawing;
  const models = modelsOf(design).filter(({ role }) => role !== 'history');
  const config: Config = {};
  if (onlyOn(drawing, 'postgresql') && mayHavePolicies(design) && dice.chance(60)) {
    config.policies = drawPolicies(drawing, design);
  }
  if (dice.chance(config.policies ? 40 : 80)) config.access = drawAccess(drawing, design);
  if (dice.chance(60)) {
    const filled = dice.some(models, 3, 6).map((table) => [table.name, drawFillers(drawing, design, table)]);
    config.values = Object.fromEntries(filled);
  }
  if (dice.chance(30)) config.hooks = dice.some(models, 1, 4).map(({ name }) => name);
  if (config.access && dice.chance(20)) config.hideDenied = true;
  if (dice.chance(45)) config.subscriptions = true;
  if (dice.chance(12)) config.limits = { defaultPageSize: 3, nestingDepth: 2 };
  if (!config.policies && dice.chance(15)) config.prisma = true;
  return config;
}
