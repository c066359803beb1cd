import { range } from '../../support/api.js';
import type { Dice } from '../dice.js';
import { columnOf, type Design, has, isBag, type Provider, type Table } from './design.js';
import { column, drawCode, drawColumns, drawId, type Drawing, tenantColumn } from './draw-columns.js';
import { drawConfig } from './draw-config.js';
import { drawAny, drawElements, drawRelation } from './draw-relations.js';

const MODEL_OPERATIONS = ['one', 'list', 'create', 'createMany', 'upsert', 'update', 'updateMany', 'delete'];

/** Callers are rows of the first model, so its id is an `Int`. */
function drawEntity(drawing: Drawing, name: string, tenantKeys: boolean): Table {
  const { dice } = drawing;
  const id = drawId(drawing, name === 'Ant');
  const table: Table = {
    name,
    role: 'entity',
    columns: [id, tenantColumn(), ...drawColumns(drawing)],
    id: tenantKeys && id.madeBy !== 'autoincrement' && dice.chance(90) ? ['org', 'id'] : ['id'],
    uniques: [],
    notes: [],
  };
  if (id.madeBy === 'sequence') id.notes.push(['sequence', `"${name.toLowerCase()}_numbers"`]);
  if (dice.chance(50)) {
    table.columns.push(drawCode(drawing));
    table.uniques.push(dice.chance(70) ? ['code'] : ['org', 'code']);
  }
  if (dice.chance(8)) table.notes.push(['name', `Big${name}`]);
  if (dice.chance(8)) table.notes.push(['plural', `${name.toLowerCase()}Herd`]);
  if (dice.chance(8)) table.notes.push(['omit', ...dice.some(MODEL_OPERATIONS, 1, 2)]);
  if (dice.chance(3)) table.notes.push(['readOnly']);
  if (dice.chance(8)) {
    for (const name of ['id', 'org', 'open']) columnOf(table, name)!.notes.push(['searchable']);
  }
  return table;
}

/** Gives the tables a history. A row needs a key that clients can read for that. */
export function audit(design: Design, tables: Table[]) {
  const text = (name: string, optional = false) => column(name, 'String', [], { optional });
  for (const table of tables) if (!has(table, 'audited')) table.notes.push(['audited', 'History']);
  if (tables.length === 0 || design.tables.some(({ role }) => role === 'history')) return;
  design.tables.push({
    name: 'History',
    role: 'history',
    id: ['id'],
    uniques: [],
    notes: [],
    columns: [
      column('id', 'Int', [], { madeBy: 'autoincrement' }),
      column('at', 'DateTime', []),
      text('actor', true),
      ...['action', 'model', 'key'].map((name) => text(name)),
      ...['before', 'after'].map((name) => column(name, 'Json', [], { optional: true })),
    ],
  });
}

export const auditable = (design: Design) =>
  design.tables.filter((table) => table.role !== 'implicit' && table.role !== 'history' && !isBag(table));

/** A small schema that is dense with features, and a config for it. */
export function drawDesign(dice: Dice, providers: Provider[]): Design {
  const drawing = { dice, providers };
  const tenantKeys = dice.chance(45);
  const entities = ['Ant', 'Bee', 'Cat']
    .slice(0, dice.pick([2, 2, 3]))
    .map((name) => drawEntity(drawing, name, tenantKeys));
  const design: Design = { tables: [...entities], foreignKeys: [], enforced: dice.chance(65), config: {} };
  const withoutCycles = !design.enforced || dice.chance(50);
  for (const name of ['red', 'tan', 'jet', 'gold'].slice(0, entities.length + dice.below(2))) {
    drawRelation(drawing, design, name, withoutCycles);
  }
  for (const n of range(dice.pick([0, 0, 1, 1, 1, 2]), 0)) drawElements(drawing, design, ['word', 'line'][n]);
  if (dice.chance(15)) drawAny(drawing, design);
  if (dice.chance(25)) audit(design, dice.some(auditable(design), 1, 4));
  design.config = drawConfig(drawing, design);
  return design;
}
