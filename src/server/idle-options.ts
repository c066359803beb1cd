import { type Action, ACTIONS, COLUMN_ACTIONS } from '../access/rules.js';
import { type Database, isEmbedded } from '../database/types.js';
import { orderingsOf } from '../model/handle-columns.js';
import { isKeptByHistory } from '../model/mappings/history.js';
import type { Column, Model, Table } from '../model/types.js';
import type { Options } from './options.js';

// The keys of a config that are valid, and would have no effect. Each is worded as a warning.

/** A key of the config, and the reason why it is idle. A falsy reason means that it is not. */
type Finding = [key: string, reason: string | false | undefined];

function worded(findings: readonly Finding[]): string[] {
  const byReason = new Map<string, string[]>();
  for (const [key, reason] of findings) if (reason) byReason.set(reason, [...(byReason.get(reason) ?? []), key]);
  return [...byReason].map(
    ([reason, keys]) => `${keys.join(', ')} ${keys.length > 1 ? 'have' : 'has'} no effect, because ${reason}.`,
  );
}

/** Those that the schema and the config show by themselves. */
export function idleOptions(model: Model, options: Options): string[] {
  const { access, sessionSettings, openAccess, databaseSchema, prisma, subscriptions, limits = {} } = options;
  const isPostgres = model.provider === 'postgresql';
  const live = typeof subscriptions === 'object' ? subscriptions : undefined;
  const liveLimits = (['subscribers', 'subscriberBacklog'] as const).filter((name) => limits[name] !== undefined);
  return worded([
    ['openAccess', openAccess && (access ?? sessionSettings) && 'access or sessionSettings decides who may do what'],
    ['databaseSchema', databaseSchema && !prisma && 'it goes with the option prisma. With a url, add ?schema= to that'],
    ['databaseSchema', databaseSchema && prisma && !isPostgres && 'only PostgreSQL has schemas'],
    ['subscriptions.url', live?.url && !isPostgres && 'only PostgreSQL carries events between servers'],
    ...Object.keys(live ?? {}).map((name): Finding => [
      `subscriptions.${name}`,
      name !== 'url' && 'its only key is url',
    ]),
    ...liveLimits.map((name): Finding => [`limits.${name}`, !subscriptions && 'subscriptions are off']),
    ['limits.statementMs', !!limits.statementMs && model.provider === 'sqlite' && 'SQLite cannot be interrupted'],
    [
      'limits.statementMs',
      !!limits.statementMs &&
        !!prisma &&
        model.provider !== 'sqlite' &&
        "with the option prisma, that is for your client's adapter to set",
    ],
    ...model.tables.flatMap((table) => [
      ...idleRules(table, options),
      ...idleValues(table, options),
      [
        `computed.${table.name}`,
        table.computed.length > 0 && !table.entity && !table.join && `${table.name} has no type`,
      ] as Finding,
      [
        `hooks.${table.name}`,
        options.hooks?.[table.name] && table.kind === 'view' && 'no request changes a view',
      ] as Finding,
    ]),
  ]);
}

/** Those that depend on the database which was opened, or on who listens. */
export function idleAtStart(options: Options, database: Database, isCli: boolean): string[] {
  const why = !isEmbedded(database) && 'the database is not the embedded one';
  return worded([
    ['seed', options.seed && why],
    ['dataDir', options.dataDir && why],
    ['hosts', !!options.hosts?.length && !isCli && 'only edgewright serve checks the Host header'],
  ]);
}

function whyUnwritten(table: Table, action: Action): string | false {
  if (table.holdsHistory) return `Edgewright alone writes ${table.name}`;
  if (!table.writable) return `${table.name} has no mutations`;
  return action === 'create' && !table.creatable && `${table.name} has no create`;
}

/** A position, a foreign key or a discriminator is written by some mutations even if no input has it. */
function canBeGiven(column: Column): boolean {
  const { relations, discriminator, softDelete } = column.table;
  const positions = orderingsOf(column.table).map(({ position }) => position);
  const keys = relations.flatMap(({ holdsKey, from, tag }) => (holdsKey ? [...from, tag?.column] : []));
  const isNeverGiven = !column.writable && (column.isReadOnly || !!column.computed);
  return !isNeverGiven || [...positions, ...keys, discriminator, softDelete].includes(column);
}

function idleRules(table: Table, { access }: Options): Finding[] {
  const { fields = {}, ...own } = access?.[table.name] ?? {};
  const path = `access.${table.name}`;
  const hasImplicitLinks = table.relations.some(({ through }) => through);
  const whyIdle = (action: Action): string | false => {
    if (action === 'link') return !hasImplicitLinks && `${table.name} has no implicit many-to-many`;
    const standsForLink = action === 'update' && hasImplicitLinks && !('link' in own);
    return action !== 'read' && !standsForLink && whyUnwritten(table, action);
  };
  const ofColumn = (column: Column): Finding[] =>
    COLUMN_ACTIONS.filter((action) => fields[column.name]?.[action]).map((action) => [
      `${path}.fields.${column.name}.${action}`,
      action !== 'read' &&
        (whyUnwritten(table, action) ||
          (!own[action] && `${path} allows no ${action}`) ||
          (!canBeGiven(column) && `${table.name}.${column.name} is read-only`)),
    ]);
  // A rule that is plainly false only says what holds anyway.
  const allowing = ACTIONS.filter((action) => own[action]);
  return [
    ...allowing.map((action): Finding => [`${path}.${action}`, whyIdle(action)]),
    ...[...table.columns, ...table.computed].flatMap(ofColumn),
  ];
}

function idleValues(table: Table, { values }: Options): Finding[] {
  return (['create', 'update'] as const).flatMap((moment) =>
    table.columns
      .filter(({ name }) => values?.[table.name]?.[moment]?.[name])
      .map((column): Finding => {
        const key = `values.${table.name}.${moment}.${column.name}`;
        if (!table.holdsHistory) return [key, whyUnwritten(table, moment)];
        if (moment === 'update') return [key, 'a history entry is never updated'];
        return [key, isKeptByHistory(column) && 'Edgewright fills that column of a history entry itself'];
      }),
  );
}
