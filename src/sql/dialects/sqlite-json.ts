import { type Dialect, dollarPaths } from './dialect.js';

const TYPES = { number: "'integer', 'real'", string: "'text'", array: "'array'" };

/** The column's text. Its affinity turns a lone number into a float, whose usual text has only 15 digits. */
export function jsonText(sql: string): string {
  return `CASE WHEN typeof(${sql}) = 'real' THEN quote(${sql}) ELSE CAST(${sql} AS TEXT) END`;
}

/** A text that is the same for two values exactly if they are equal, however their keys are ordered or spelled. */
function canonical(sql: string): string {
  const root = `SELECT 0, NULL, json_type(${sql}), ${sql} ->> '$'`;
  const members = "json_each(CASE WHEN node.type IN ('array', 'object') THEN node.value END) AS member";
  // Taking the deepest node first walks the value in order.
  const step = `SELECT depth + 1, member.key, member.type, member.value FROM node, ${members} ORDER BY 1 DESC, 2`;
  const content = `CASE WHEN type = 'text' THEN quote(value) WHEN type IN (${TYPES.number}) THEN quote(value + 0.0) ELSE type END`;
  const nodes = `WITH RECURSIVE node(depth, key, type, value) AS (${root} UNION ALL ${step})`;
  return `(${nodes} SELECT group_concat(depth || ' ' || quote(key) || ' ' || ${content}) FROM node)`;
}

export function sqliteJsonEquals(a: string, b: string): string {
  return `${canonical(a)} = ${canonical(b)}`;
}

/** In a path, SQLite ends a key at the first quote, even an escaped one. */
function quoteKey(key: string): string {
  return JSON.stringify(key).replace(/\\(["\\])/g, (_, character) => (character === '"' ? '\\u0022' : '\\u005c'));
}

export const SQLITE_JSON: Dialect['json'] = {
  at: (sql, path, bind) =>
    `COALESCE(${dollarPaths(path, quoteKey)
      .map((text) => `${sql} -> ${bind(text)}`)
      .join(', ')}, NULL)`,
  is: (sql, type) => `json_type(${sql}) IN (${TYPES[type]})`,
  text: (sql) => `(${sql} ->> '$')`,
  number: (sql) => `(${sql} ->> '$')`,
  listHas(list, item) {
    const each =
      "CASE WHEN item.type IN ('true', 'false') THEN item.type WHEN item.type = 'real' THEN quote(item.value) ELSE json_quote(item.value) END";
    return `EXISTS (SELECT 1 FROM json_each(${list}) AS item WHERE ${sqliteJsonEquals(`(${each})`, item)})`;
  },
};
