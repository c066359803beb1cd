import { edgeShape } from '../arguments/shape.js';
import { installedDrivers } from '../database/installed-drivers.js';
import { allOf, equals, type Filter, not } from '../filter/filter.js';
import { tagOf, without } from '../filter/related-rows.js';
import { loadSchema } from '../model/parse/load.js';
import type { SchemaFile } from '../model/parse/source.js';
import type { Association, Model, Relation } from '../model/types.js';
import { counted, withArticle } from '../model/wording.js';
import { countRows } from '../read/rows.js';
import { RequestState, type Runtime, type SchemaSettings } from '../request/request.js';
import { idleOptions } from '../server/idle-options.js';
import { schemaWithoutDatabase } from '../server/print-schema.js';
import { openRuntime } from '../server/running-api.js';
import { settingsFor } from '../server/settings.js';
import { checkComputed } from '../tools/computed-check.js';
import { computedIndexes, missingSearchIndexes, searchIndexes } from '../tools/expression-indexes.js';
import { enversNotes } from '../tools/hibernate.js';
import { helpfulIndexes } from '../tools/index-advice.js';
import { largeObjectOwners } from '../tools/large-object-owners.js';
import { nameAdvice } from '../tools/name-advice.js';
import { openDoors } from '../tools/open-doors.js';
import { SECRETS_ADVICE, suspectedSecrets, WRITE_ONLY_BY_NAME } from '../tools/secrets.js';
import { findSigns } from '../tools/signs/find-signs.js';
import { adviceOf } from '../tools/signs/sign.js';
import { findTraps, joinsWithIds } from '../tools/traps.js';
import { type ConfigFlags, loadOptions, tell } from './config.js';
import { inspectDatabase } from './reach.js';
import { section } from './report.js';

interface CheckFlags extends ConfigFlags {
  url?: string;
  verbose?: boolean;
}

export async function check(schema: string | undefined, flags: CheckFlags): Promise<void> {
  const options = await loadOptions(schema, flags);
  const parsed = await loadSchema(options.schema);
  const settings = settingsFor(parsed, options);
  const { model, rules } = settings;
  const notes = (topic: string): string[] => model.notes.filter((note) => note.topic === topic).map(({ text }) => text);
  const entities = model.tables.filter(({ entity }) => entity);
  const served = model.tables.filter(({ kind, hidden }) => kind !== 'implicit' && !hidden);

  const warnings = [
    ...findTraps(model),
    ...enversNotes(parsed.sources),
    ...missingSearchIndexes(model),
    ...openDoors(settings),
    ...idleOptions(model, options),
  ];
  if (options.extend ?? options.pothos) schemaWithoutDatabase(settings, options, (warning) => warnings.push(warning));
  section('Warnings', warnings.length > 0 ? warnings : ['None.']);
  section(`Readable columns that look secret. ${SECRETS_ADVICE}`, suspectedSecrets(settings));
  section(
    'Models that are unreadable, because access has no read rule for them',
    rules ? served.filter(({ name }) => !rules[name]?.read).map(({ name }) => name) : [],
  );
  section('Indexes that serve a search, for a migration', searchIndexes(model));
  section('Indexes that serve a filter or order on a computed field, if its table is large', computedIndexes(model));
  if (flags.url) await checkDatabaseAt(settings, flags.url, parsed.sources);
  section('Names of yours that the API does not use', nameAdvice(model));
  section('Joins with an id of their own (/// @gql.entity gives one a type and root fields too)', joinsWithIds(model));
  section(WRITE_ONLY_BY_NAME, notes('secret'));
  section('Schema', notes('adapted'));
  if (!flags.verbose) {
    return void process.stdout.write('Add --verbose to list every collection, and the names that had to change.\n');
  }
  section(
    'Collections',
    entities.flatMap((table) => [...table.associations.map(describe), ...table.references.map(describeReference)]),
  );
  section('Indexes that would spare a large collection its sort', helpfulIndexes(model));
  section('Names that had to change', [...renamed(model), ...notes('name')]);
}

async function checkDatabaseAt(settings: SchemaSettings, url: string, sources: readonly SchemaFile[]): Promise<void> {
  const runtime = await openRuntime({ ...settings, sessionSettings: undefined }, { url }, installedDrivers, tell);
  try {
    await checkDatabase(runtime);
    const [source, { model }] = [new RequestState(runtime, {}), runtime];
    section('Large objects', await largeObjectOwners(source, model));
    const signs = (await findSigns(source, model.provider, sources)).filter((sign) => {
      const table = model.tables.find(({ name }) => name === sign.model.name);
      const column = table?.columns.find(({ name }) => name === sign.field?.name);
      // The section on the database has told of a served column's missing sequence.
      return !column || !(column.filledByServer || sign.isMissingSequence);
    });
    // The warnings above have told of Envers' tables already.
    section(
      "Advice from the database's catalogue and rows",
      signs.filter(({ field, certainty }) => field ?? certainty !== 'always').map(adviceOf),
    );
    await checkComputed(runtime);
  } finally {
    await runtime.database.close();
  }
}

function renamed({ tables }: Model): string[] {
  return tables
    .filter(({ entity, name, names }) => entity && name !== names.type)
    .map(({ name, names }) => `${name} is the type ${names.type}.`);
}

function describe({
  kind,
  owner,
  target,
  toLinks,
  toMember,
  single,
  position,
  names,
  subset,
  elements,
}: Association): string {
  const edge =
    kind === 'join'
      ? [...edgeShape(toLinks.target).columns].filter(([, { readable }]) => readable).map(([name]) => name)
      : [];
  const facts = [
    elements
      ? `list of ${elements.fields.map(([name]) => name).join(', ')}`
      : `${single ? 'one edge to' : 'connection of'} ${target.names.type}`,
    {
      join: `join ${toLinks.target.name}`,
      implicit: 'implicit many-to-many',
      children: toLinks.tag ? '@gql.any' : 'one-to-many',
      values: `table ${target.name}`,
    }[kind],
    edge.length > 0 && `edge { ${edge.join(' ')} }`,
    subset && `where ${subset.map(({ column, value }) => `${column.name} is ${String(value)}`).join(' and ')}`,
    position && `ordered by ${position.name}`,
    (toMember ?? toLinks).removesOrphans && 'removes orphans',
  ];
  const mutations = Object.values(names.mutations).map(({ field }) => field);
  return `${owner.names.type}.${names.field}: ${facts.filter(Boolean).join('; ')}\n    ${mutations.join(' ') || 'no mutations'}`;
}

function describeReference({ table, fieldName, target, nullable, removesOrphans }: Relation): string {
  return `${table.names.type}.${fieldName}: ${nullable ? 'optional' : 'one'} ${target.names.type}${removesOrphans ? '; removes orphans' : ''}`;
}

async function checkDatabase(runtime: Runtime): Promise<void> {
  const { missingTables, faults, doubts } = inspectDatabase(runtime);
  const broken = [...missingTables.map(({ dbName }) => `The table ${dbName} does not exist.`), ...faults];
  section(
    'Database',
    broken.length + doubts.length > 0 ? [...broken, ...doubts] : ['Its tables and columns match the schema.'],
  );
  if (broken.length > 0) process.exitCode = 1;
  const usable = runtime.model.tables
    .flatMap(({ relations }) => relations)
    .filter(({ table, target }) => [table, target].every((end) => end.kind !== 'view' && !missingTables.includes(end)));
  section('Orphans', await findOrphans(runtime, usable));
}

/** Rows whose foreign key leads nowhere, and owned rows that have no owner. */
async function findOrphans(runtime: Runtime, relations: readonly Relation[]): Promise<string[]> {
  const state = new RequestState(runtime, {});
  const lines: string[] = [];
  const report = async (table: Relation['table'], where: Filter, problem: string): Promise<void> => {
    // A missing column has been reported already.
    const [count] = await countRows(state, [{ table, where }]).catch(() => [0]);
    if (count) lines.push(`${counted(count, `${table.name} row`)}: ${problem}.`);
  };
  for (const relation of relations) {
    const { table, target, from, name } = relation;
    const isSet = allOf(...from.map((column) => not(equals(column, null))));
    if (relation.holdsKey) {
      await report(
        table,
        allOf(isSet, tagOf(relation), without(relation)),
        `${name} points at ${withArticle(target.name)} that does not exist`,
      );
    }
    if (relation === target.owners[0]) {
      const owners = target.owners.map((owner) => `${owner.table.name}.${owner.name}`).join(' or ');
      await report(
        target,
        allOf(...target.owners.map((owner) => without(owner.opposite))),
        `no owner through ${owners}. Edgewright deletes only the orphans that it makes`,
      );
    }
  }
  return lines.length > 0 ? lines : ['None.'];
}
