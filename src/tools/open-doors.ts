import { configuredColumnRule, configuredRule } from '../access/rules.js';
import { isGenerated } from '../model/mappings/exposure.js';
import type { Column } from '../model/types.js';
import type { SchemaSettings } from '../request/request.js';

/** What the rules allow and their author is unlikely to mean. `check` and a production start warn of it. */
export function openDoors(settings: SchemaSettings): string[] {
  const { model, rules } = settings;
  const histories = model.tables.filter(
    ({ holdsHistory, entity, rootless, name }) => holdsHistory && entity && !rootless && rules?.[name]?.read === true,
  );
  const generated = model.tables
    .flatMap(({ columns }) => columns)
    .filter((column) => isGenerated(column) && mayBeWritten(settings, column))
    .map(({ table, name }) => `${table.name}.${name}`);
  return [
    ...histories.map(
      ({ name }) =>
        `access.${name}.read is true and ${name} has @gql.entity, so every caller can list the recorded values of every row. Give it a tenant column in values.${name}.create, and a rule on that.`,
    ),
    ...(generated.length > 0
      ? [
          `Clients can write these generated columns, and so take an id that another's row is about to get, or forge a time. Set protectGenerated: true, or mark each with /// @gql.readOnly: ${generated.join(', ')}.`,
        ]
      : []),
  ];
}

function mayBeWritten({ rules, sessionSettings }: SchemaSettings, column: Column): boolean {
  const { table, name, writable, defaultFrom, sequence, filledByServer } = column;
  // With no rules at all, nothing is protected.
  if (!writable || !table.writable || table.hidden || !(rules ?? sessionSettings)) return false;
  const allows = (action: 'create' | 'update'): boolean =>
    !rules || (!!configuredRule(rules, table.name, action) && !!configuredColumnRule(rules, table.name, name, action));
  const isCounter = defaultFrom === 'autoincrement' || !!sequence;
  return (table.creatable && !filledByServer && allows('create')) || (!isCounter && allows('update'));
}
