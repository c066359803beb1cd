import { range } from '../../support/api.js';
import { columnOf, type Design, ENUMS, type ForeignKey, has, keysTo, type Note, type Table } from './design.js';
import { column, drawColumns, drawId, type Drawing, drawMark, tenantColumn } from './draw-columns.js';

const capital = (name: string) => name[0].toUpperCase() + name.slice(1);
const entitiesOf = (design: Design) => design.tables.filter(({ role }) => role === 'entity');
const COLLECTION_OPERATIONS = ['add', 'remove', 'set', 'update', 'move', 'create'];

type KeySpec = Pick<ForeignKey, 'name' | 'back' | 'optional'> & Partial<ForeignKey>;

/** Adds a foreign key and its columns. Under a tenant key, the child's own `org` is usually one of them. */
function addKey({ dice }: Drawing, design: Design, child: Table, parent: Table, spec: KeySpec): ForeignKey {
  const references = spec.references ?? parent.id;
  const sharesOrg = references.includes('org') && dice.chance(85);
  const columns = references.map((name) => (name === 'org' && sharesOrg ? name : spec.name + capital(name)));
  columns.forEach((name, i) => {
    const { type, native, caseless, pool, aliases } = columnOf(parent, references[i])!;
    if (columnOf(child, name)) return;
    child.columns.push(
      column(name, type, pool, { native, caseless, aliases, optional: name !== 'org' && spec.optional }),
    );
  });
  const canBeCleared = spec.optional && !sharesOrg;
  const key: ForeignKey = {
    child: child.name,
    parent: parent.name,
    notes: [],
    backNotes: [],
    columns,
    references,
    onDelete: dice.pick(['Cascade', 'Restrict', canBeCleared ? 'SetNull' : 'Cascade'] as const),
    onUpdate: dice.chance(85) ? 'Cascade' : canBeCleared ? 'SetNull' : 'Restrict',
    ...spec,
  };
  design.foreignKeys.push(key);
  return key;
}

function addOrder({ dice }: Drawing, key: ForeignKey, child: Table, name: string, mayBeUnique = true) {
  const dense = dice.chance(45);
  const type = dense ? 'Int' : dice.pick(['Int', 'Int', 'Int', 'Float', 'BigInt']);
  child.columns.push(column(name, type, [], { optional: key.optional || dice.chance(25) }));
  key.backNotes.push(['orderColumn', name, ...(dense ? [`from: ${dice.pick([0, 0, 1])}`] : [])]);
  if (mayBeUnique && dice.chance(20)) child.uniques.push([...key.columns, name]);
}

/** The annotations that any collection may have. `sides` are the tables whose columns it can sort or test. */
function annotateCollection({ dice }: Drawing, key: ForeignKey, sides: Table[]) {
  const notes = key.backNotes;
  const find = (name: string) => sides.map((side) => columnOf(side, name)).find(Boolean);
  if (!notes.some(([name]) => name === 'orderColumn') && find('score') && dice.chance(15)) {
    notes.push(['orderBy', 'score: desc']);
  }
  if (find('kind') && dice.chance(35)) {
    for (const kind of dice.some(ENUMS.Kind, 1, 2)) {
      notes.push(['subset', `${key.back.slice(0, -1)}${capital(kind.toLowerCase())}s`, `kind: ${kind}`]);
    }
  }
  if (dice.chance(5)) notes.push(['omit', dice.pick(COLLECTION_OPERATIONS)]);
  if (dice.chance(6)) notes.push(['readOnly']);
}

function drawChildren(drawing: Drawing, design: Design, name: string, child: Table, parent: Table, isTree: boolean) {
  const { dice } = drawing;
  const single = !isTree && dice.chance(25);
  const optional = design.tables.indexOf(parent) >= design.tables.indexOf(child) || dice.chance(50);
  const byCode = parent.uniques.find((key) => key.includes('code') && !key.some((name) => /Id$/.test(name)));
  const key = addKey(drawing, design, child, parent, {
    name,
    back: single ? `${name}Mate` : `${name}s`,
    optional,
    single,
    references: byCode && dice.chance(20) ? byCode : undefined,
  });
  key.references ??= parent.id;
  if (single) child.uniques.push(key.columns);
  const owner = dice.pick(['parent', 'parent', 'child', 'nobody', 'nobody']);
  if (owner !== 'nobody') key[owner === 'parent' ? 'backNotes' : 'notes'].push(['orphanRemoval']);
  else if (dice.chance(20)) key.backNotes.push(['cascade']);
  if (dice.chance(18)) key.notes.push([dice.pick(['readOnly', 'readOnly', 'readOnly', 'hidden'])]);
  if (single || has(key, 'hidden')) return key;
  if (dice.chance(50)) addOrder(drawing, key, child, `${name}Position`);
  if (isTree) key.backNotes.push(['tree']);
  const title = columnOf(child, 'title');
  if (title && title.notes.length === 0 && dice.chance(50)) child.uniques.push([...key.columns, 'title']);
  annotateCollection(drawing, key, [child]);
  return key;
}

function drawJoin(drawing: Drawing, design: Design, name: string, left: Table, right: Table) {
  const { dice } = drawing;
  const shape = dice.weighted([
    [5, 'pairIsKey'],
    [2, 'pairIsUnique'],
    [4, 'pairsRepeat'],
    [1, 'oneEndIsUnique'],
  ] as const);
  const join: Table = { name: `${capital(name)}Link`, role: 'join', columns: [], id: ['id'], uniques: [], notes: [] };
  design.tables.push(join);
  if (shape !== 'pairIsKey') {
    const madeBy = dice.pick(['autoincrement', 'autoincrement', 'cuid'] as const);
    join.columns.push(
      madeBy === 'cuid'
        ? column('id', 'String', [...'abcdefghijkl'], { madeBy })
        : column('id', 'Int', range(12), { madeBy }),
    );
  }
  const optional = shape === 'pairsRepeat' && dice.chance(50);
  const end = (side: string, parent: Table, back: string) =>
    addKey(drawing, design, join, parent, { name: side, back, optional, isEnd: true, backNotes: [['name', back]] });
  const ends = [end('left', left, `${name}s`), end('right', right, `${name}ers`)];
  if (!columnOf(join, 'org') && dice.chance(50)) join.columns.push({ ...tenantColumn(), default: 1 });
  join.columns.push(...drawColumns(drawing).filter((drawn) => !has(drawn, 'only')));
  for (const drawn of join.columns) drawn.notes = drawn.notes.filter(([note]) => note !== 'discriminator');

  if (!columnOf(join, 'gone') && dice.chance(45)) join.columns.push(drawMark(drawing));

  const pair = [...new Set(ends.flatMap(({ columns }) => columns))];
  if (shape === 'pairIsKey') join.id = pair;
  if (shape === 'pairIsUnique' || shape === 'oneEndIsUnique') join.uniques.push(pair);
  if (shape === 'oneEndIsUnique') join.uniques.push(ends[1].columns);
  if (shape === 'pairsRepeat') join.notes.push(['join', 'left', 'right']);
  if (dice.chance(35)) join.notes.push(['entity']);
  if (name === 'red' && dice.chance(15)) ends[0].backNotes.push(['shortNames']);
  if (dice.chance(40)) addOrder(drawing, ends[0], join, `${name}Position`);
  if (shape !== 'oneEndIsUnique' && dice.chance(10)) addOrder(drawing, ends[1], join, `${name}erPosition`);
  if (dice.chance(45)) dice.pick([ends[0], ends[0], ends[1]]).backNotes.push(['orphanRemoval']);
  annotateCollection(drawing, ends[0], [join, right]);
  if (dice.chance(15)) {
    const by = addKey(drawing, design, join, dice.pick(entitiesOf(design)), {
      name: 'by',
      back: `${name}Deeds`,
      optional: true,
    });
    if (dice.chance(30)) by.notes.push(['orphanRemoval']);
  }
}

function drawImplicit(drawing: Drawing, design: Design, name: string, left: Table, right: Table) {
  const { dice } = drawing;
  const links: Table = { name: `_${name}`, role: 'implicit', columns: [], id: ['A', 'B'], uniques: [], notes: [] };
  design.tables.push(links);
  const sides = [
    { parent: left, back: `${name}s` },
    { parent: right, back: `${name}ers` },
  ].sort((a, b) => `${a.parent.name} ${a.back}`.localeCompare(`${b.parent.name} ${b.back}`));
  const ends = sides.map(({ parent, back }, i): ForeignKey => {
    const { type, native, caseless, pool } = columnOf(parent, 'id')!;
    links.columns.push(column('AB'[i], type, pool, { native, caseless }));
    const fields = { name: 'AB'[i], back, notes: [], backNotes: [], optional: false, isEnd: true };
    const keys = { columns: ['AB'[i]], references: ['id'] };
    return { child: links.name, parent: parent.name, ...fields, ...keys, onDelete: 'Cascade', onUpdate: 'Cascade' };
  });
  design.foreignKeys.push(...ends);
  if (dice.chance(50)) dice.pick(ends).backNotes.push(['orphanRemoval']);
  annotateCollection(drawing, ends[0], [sides[1].parent]);
}

/** Without foreign keys, Prisma refuses relations that cascade in a circle, so `withoutCycles` draws none. */
export function drawRelation(drawing: Drawing, design: Design, name: string, withoutCycles: boolean) {
  const { dice } = drawing;
  const entities = entitiesOf(design);
  // The last model is drawn most often, so that it has several owners.
  const [first, second] = [
    dice.chance(30) ? entities[0] : dice.pick(entities),
    dice.chance(40) ? entities.at(-1)! : dice.pick(entities),
  ];
  const simpleKeys = first.id.length + second.id.length === 2;
  const kind = dice.weighted([
    [6, 'children'],
    [4, 'join'],
    [simpleKeys ? 2 : 0, 'implicit'],
  ] as const);
  if (kind === 'join') return drawJoin(drawing, design, name, first, second);
  if (kind === 'implicit') return drawImplicit(drawing, design, name, first, second);

  const inOrder = [first, second].sort((a, b) => entities.indexOf(a) - entities.indexOf(b));
  const [parent, child] = withoutCycles ? inOrder : [first, second];
  const hasTree = keysTo(design, parent).some(({ backNotes }) => backNotes.some(([note]) => note === 'tree'));
  const key = drawChildren(drawing, design, name, child, parent, parent === child && !hasTree && dice.chance(75));
  if (withoutCycles && parent === child) key.onDelete = key.onUpdate = 'Restrict';
}

/** A `@gql.values` or `@gql.map` collection. */
export function drawElements(drawing: Drawing, design: Design, name: string) {
  const { dice } = drawing;
  const form = dice.pick(['set', 'set', 'list', 'list', 'list', 'objects', 'objects', 'map'] as const);
  const table: Table = { name: capital(name), role: 'elements', columns: [], id: ['id'], uniques: [], notes: [] };
  design.tables.push(table);
  const owner = dice.pick(entitiesOf(design));
  const key = addKey(drawing, design, table, owner, { name: 'owner', back: `${name}s`, optional: false, isEnd: true });
  const hasOwnId = form === 'objects' || dice.chance(50);
  const text = column('text', 'String', ['one', 'six', 'ten', 'two'], { optional: form === 'list' && dice.chance(35) });
  const size = column('size', 'Int', [1, 2], { optional: true });
  table.columns.push(text, ...(form === 'objects' || form === 'map' ? [size] : []));
  const args = form === 'objects' || form === 'map' ? ['text', 'size'] : ['text'];
  key.backNotes.push([form === 'map' ? 'map' : 'values', ...args] as Note);

  if ((form === 'set' || form === 'objects') && dice.chance(50)) {
    table.id = [];
    text.optional = dice.chance(40);
    if (dice.chance(40)) table.columns.push(column('open', 'Boolean', [true, true, true, false], { default: true }));
    return;
  }
  const isOrdered = form === 'list' || (form === 'objects' && dice.chance(50));
  if (isOrdered) addOrder(drawing, key, table, `${name}Position`, hasOwnId);
  const natural = [...key.columns, isOrdered ? `${name}Position` : 'text'];
  if (hasOwnId) table.columns.push({ ...drawId(drawing, true), madeBy: 'autoincrement' });
  else {
    table.id = natural;
    columnOf(table, natural.at(-1)!)!.optional = false;
  }
  if (hasOwnId && !isOrdered && form !== 'objects') table.uniques.push(natural);
  if (dice.chance(40)) table.columns.push(column('open', 'Boolean', [true, true, true, false], { default: true }));
  if (dice.chance(60)) table.columns.push(column('version', 'Int', [0, 1], { default: 0, notes: [['version']] }));
  if (dice.chance(15)) table.columns.push(drawMark(drawing));
  if (hasOwnId && dice.chance(15)) table.notes.push(['entity']);
}

/** A reference that may lead to any of the models with a plain integer key. */
export function drawAny({ dice }: Drawing, design: Design) {
  const child = entitiesOf(design).at(-1)!;
  const targets = entitiesOf(design).filter((table) => table.id.length === 1 && columnOf(table, 'id')!.type === 'Int');
  if (targets.length === 0) return;
  const tags = targets.map(({ name }) => name[0]);
  child.columns.push(
    column('itemType', 'String', tags, { optional: true }),
    column('itemId', 'Int', range(12), { optional: true }),
  );
  for (const { name } of dice.some(targets, 1, 3)) {
    design.foreignKeys.push({
      child: child.name,
      parent: name,
      name: `item.${name}`,
      back: `${child.name}.item`,
      notes: [],
      backNotes: [],
      columns: ['itemId'],
      references: ['id'],
      optional: true,
      onDelete: 'Restrict',
      onUpdate: 'Restrict',
      tag: { column: 'itemType', value: name[0] },
    });
  }
}
