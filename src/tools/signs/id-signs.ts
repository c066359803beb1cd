import { annotationsOn, fieldNamed, isAnnotated, type ModelSketch } from '../../model/parse/sketch.js';
import { splitSequenceName } from '../../model/sequences.js';
import type { Evidence } from './evidence.js';
import { above, type Sign } from './sign.js';

const SHARED = 'hibernate_sequence';

/** A sequence, or the table that Hibernate makes in its place where the database has none. */
interface Generator {
  name: string;
  table?: ModelSketch;
}

function isSequenceTable({ columns }: ModelSketch): boolean {
  return columns.length === 1 && columns[0]?.dbName.toLowerCase() === 'next_val';
}

function generatorsIn({ sequences, models }: Evidence): Generator[] {
  const tables = models.filter(isSequenceTable).map((table) => ({ name: table.dbName, table }));
  return [...sequences.map((name) => ({ name })), ...tables];
}

/** Ids beyond a shared generator's next value must come from somewhere else. */
async function couldHaveGiven(evidence: Evidence, { name, table }: Generator, model: ModelSketch): Promise<boolean> {
  const column = table ? 'next_val' : evidence.provider === 'mysql' ? 'next_not_cached_value' : 'last_value';
  const from = evidence.table(table ?? { dbName: name, schema: model.schema });
  const greatest = `SELECT COALESCE(MAX(${evidence.columns(model, model.id).join()}), 0) FROM ${evidence.table(model)}`;
  const [isBehind] =
    (await evidence.numbers(`SELECT CASE WHEN (${greatest}) <= ${column} THEN 1 ELSE 0 END AS c0 FROM ${from}`)) ?? [];
  return isBehind === 1;
}

async function missingGenerators(evidence: Evidence, model: ModelSketch): Promise<Sign[]> {
  const signs: Sign[] = [];
  for (const field of model.columns) {
    const found = annotationsOn(field.member).find(({ name }) => name === 'sequence');
    const table = found && Object.fromEntries(found.named).table;
    const { dbName, schema } = splitSequenceName(table ?? found?.args[0] ?? '', model.schema);
    if (!dbName) continue;
    const exists = table
      ? await evidence.rows(`SELECT next_val FROM ${evidence.table({ dbName, schema })}`)
      : evidence.sequences.some((name) => name.toLowerCase() === dbName.toLowerCase());
    const reason = `The @gql.sequence of ${model.name}.${field.name} names ${dbName}, which the database does not have. Change or remove it.`;
    if (!exists) signs.push({ model, field, reason, certainty: 'likely', isMissingSequence: true });
  }
  return signs;
}

export async function idSigns(evidence: Evidence, model: ModelSketch): Promise<Sign[]> {
  return [...(await missingGenerators(evidence, model)), ...(await unnamedGenerator(evidence, model))];
}

async function unnamedGenerator(evidence: Evidence, model: ModelSketch): Promise<Sign[]> {
  const field = model.id.length === 1 ? fieldNamed(model, model.id.join()) : undefined;
  if (!field || !['Int', 'BigInt'].includes(field.type) || /@default\b/.test(field.member.code)) return [];
  const isParents = model.parents.some(({ fields }) => fields.includes(field.name));
  if (isParents || isAnnotated(field.member, 'sequence') || isAnnotated(model.block, 'readOnly', 'hidden')) return [];

  const generators = generatorsIn(evidence);
  if (generators.length === 0) return [];
  const { dbName } = model;
  const names = [`${dbName}_seq`, `${dbName}_${field.dbName}_seq`, `seq_${dbName}`, SHARED];
  const [found] = names.flatMap((name) => generators.filter((own) => own.name.toLowerCase() === name.toLowerCase()));
  const isCertain = found && (found.name.toLowerCase() !== SHARED || (await couldHaveGiven(evidence, found, model)));
  const text = `@gql.sequence(${found?.table ? 'table: ' : ''}"${found?.name ?? 'its name'}")`;
  const reason = isCertain
    ? `${model.name}.${field.name} takes its values from ${found.name}.`
    : `${model.name}.${field.name} has no default, so clients must give it. The application may take it from a sequence. If it uses Hibernate's increment generator, which counts in memory, no other writer may add rows to this table.`;
  return [
    { model, field, reason, certainty: isCertain ? 'if new' : 'likely', annotations: [above(model, field, text)] },
  ];
}
