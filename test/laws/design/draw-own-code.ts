import type { Dice } from '../dice.js';
import { type Design, has, isGenerated } from './design.js';
import { tenantColumn } from './draw-columns.js';

/** A history with a tenant, which the server fills in. As an entity it is a feed with a rule of its own. */
function drawFeed(dice: Dice, { tables, config }: Design) {
  const history = tables.find(({ role }) => role === 'history');
  if (!history || dice.chance(25)) return;
  history.columns.push({ ...tenantColumn(), default: undefined });
  config.values = { ...config.values, History: { create: { org: { kind: 'fixed', value: '$org' } } } };
  if (dice.chance(25)) return;
  history.notes.push(['entity']);
  if (config.access) config.access.History = { read: { org: '$org' } };
  config.subscriptions ||= dice.chance(60);
}

/** Adds the options that serve the user's own code. */
export function drawOwnCode(dice: Dice, design: Design) {
  const { config, tables } = design;
  drawFeed(dice, design);
  if (dice.chance(35)) config.federation = true;
  if (dice.chance(30)) config.pothos = true;
  if (!dice.chance(15)) return;
  config.protectGenerated = true;
  for (const column of tables.flatMap(({ columns }) => columns)) {
    if (isGenerated(column) && !has(column, 'readOnly')) column.notes.push(['readOnly']);
  }
}
