import { sequenceNameOf, usesDatabaseSequence } from '../model/sequences.js';
import type { Column, Relation, ScalarKind, Table } from '../model/types.js';
import { type Catalog, type CatalogColumn, catalogEntry } from '../read/catalog.js';
import type { Runtime } from '../request/request.js';
import { parentsOf } from '../write/rows/foreign-keys.js';

export interface Drift {
  missingTables: Table[];
  /** Differences that make requests fail. */
  faults: string[];
  /** Differences that may. */
  doubts: string[];
}

/** Type names that mean the same on every database. Any other name is taken to fit. */
const FAMILIES: [RegExp, ScalarKind[]][] = [
  [/^(tiny|small|medium|big)?int(eger)?\b/i, ['Int', 'BigInt', 'Boolean']],
  [/^(real|double|float|numeric|decimal)/i, ['Float', 'Decimal']],
  [/^(n?(var)?char|character|(tiny|medium|long)?text|uuid)/i, ['String', 'Enum', 'Json']],
  [/^(timestamp|datetime|date|time)\b/i, ['DateTime', 'Date', 'Time']],
  [/^bool/i, ['Boolean']],
  [/^json/i, ['Json']],
  [/^(bytea|(tiny|medium|long)?blob|(var)?binary)/i, ['Bytes']],
];

/** How the database's tables differ from the schema. */
export function findDrift({ dialect, facts }: Runtime, catalog: Catalog): Drift {
  const drift: Drift = { missingTables: [], faults: [], doubts: [] };
  for (const [table, found] of catalog) {
    if (found.length === 0) {
      drift.missingTables.push(table);
      continue;
    }
    const entries = table.columns.map((column) => catalogEntry(dialect, catalog, column));
    table.columns.forEach((column, i) => compareColumn(column, entries[i], drift));
    for (const { name, nullable, filled } of found.filter((actual) => !entries.includes(actual))) {
      if (table.unserved.some(({ dbName }) => dbName === name)) continue;
      if (!nullable && !filled && table.kind !== 'view') {
        drift.faults.push(
          `The column ${table.dbName}.${name} is required but not in the schema, so no row can be created.`,
        );
      } else drift.doubts.push(`The column ${table.dbName}.${name} is not in the schema, so it is not served.`);
    }
    drift.faults.push(...parentsOf(table).flatMap(unjoinable));
    for (const { name, sequence } of facts.unusableTables.filter((column) => column.table === table)) {
      drift.faults.push(
        `${table.name}.${name} takes its value from the table ${sequence}, which must have one row with the column next_val. Until it has, no row can be created.`,
      );
    }
    for (const column of table.columns.filter(usesDatabaseSequence)) {
      const { name, sequence } = column;
      const wanted = sequenceNameOf(column).dbName.toLowerCase();
      if (facts.sequences!.some((other) => other.toLowerCase() === wanted)) continue;
      const lack = facts.sequences!.length > 0 ? 'has no such sequence' : 'has no sequences';
      drift.faults.push(
        `${table.name}.${name} takes its value from ${sequence}, and the database ${lack}, so no row can be created. Change or remove its @gql.sequence, or create the sequence.`,
      );
    }
  }
  return drift;
}

/** PostgreSQL has no `=` between a uuid, or another type of its own, and text. */
function unjoinable({ table, target, name, from, to }: Relation): string[] {
  const typeOf = ({ native, stored }: Column): string =>
    native?.name === 'Uuid' ? 'uuid' : stored?.type && !/^(text|char|bpchar)/.test(stored.type) ? stored.type : 'text';
  return from.flatMap((column, i) =>
    column.kind === 'String' && typeOf(column) !== typeOf(to[i]!)
      ? `The relation ${table.name}.${name} cannot be followed: ${table.dbName}.${column.dbName} is ${typeOf(column)} and ${target.dbName}.${to[i]!.dbName} is ${typeOf(to[i]!)}. Give both one type.`
      : [],
  );
}

function compareColumn(column: Column, actual: CatalogColumn | undefined, { faults, doubts }: Drift): void {
  const { table, kind } = column;
  const label = `The column ${table.dbName}.${column.dbName}`;
  if (!actual) return void faults.push(`${label} does not exist.`);
  if (FAMILIES.find(([pattern]) => pattern.test(actual.type))?.[1].includes(kind) === false) {
    faults.push(`${label} is ${actual.type}, and the schema says ${kind}.`);
  }
  if (table.kind === 'model' && !column.list && actual.nullable !== column.nullable) {
    doubts.push(`${label} ${actual.nullable ? 'allows' : 'forbids'} NULL, and the schema says the opposite.`);
  }
}
