import type { Column } from '../../model/types.js';
import { type Dialect, dollarPaths } from './dialect.js';

const TYPES = {
  number: "'INTEGER', 'UNSIGNED INTEGER', 'DOUBLE', 'DECIMAL'",
  string: "'STRING'",
  array: "'ARRAY'",
};

/** A literal that means the same with and without NO_BACKSLASH_ESCAPES. */
function literal(text: string): string {
  return `_utf8mb4 X'${Buffer.from(text).toString('hex')}'`;
}

function replaced(sql: string, from: string, to: string, how = 'REPLACE'): string {
  return `${how}(${sql}, ${literal(from)}, ${literal(to)})`;
}

/** JSON text cannot hold this character, so it can stand for a backslash that must stay. */
const KEPT = '\x02';

/** Each other spelling of a control character, with the one that JavaScript writes. */
const CONTROL_ESCAPES = Array.from({ length: 32 }, (_, code) => {
  const hex = code.toString(16).padStart(4, '0');
  const usual = JSON.stringify(String.fromCharCode(code)).slice(1, -1);
  const others = [...new Set([`\\u${hex}`, `\\u${hex.toUpperCase()}`])].filter((other) => other !== usual);
  return others.map((other) => [other, usual] as const);
}).flat();

/**
 * MariaDB keeps JSON as text, and compares its strings and keys as they are spelled. This gives the text without the
 * escapes that JSON does not need, such as the `\u00e9` and `\/` that PHP writes.
 */
export function withoutNeedlessEscapes(sql: string): string {
  let text = replaced(
    `CONVERT(${sql} USING utf8mb4) COLLATE utf8mb4_bin`,
    String.raw`\\\\|\\u005[cC]`,
    KEPT + KEPT,
    'REGEXP_REPLACE',
  );
  text = replaced(replaced(text, '\\u0022', '\\"'), '\\/', '/');
  for (const [other, usual] of CONTROL_ESCAPES) text = replaced(text, other, usual);
  text = replaced(text, String.raw`\\(?!u(?!00[01]))`, KEPT, 'REGEXP_REPLACE');
  // Each backslash that is left starts an escape to decode.
  text = `JSON_UNQUOTE(${replaced(`JSON_QUOTE(${text})`, '\\\\', '\\')})`;
  return `IF(LOCATE(${literal('\\')}, ${sql}), ${replaced(text, KEPT, '\\')}, ${sql})`;
}

/** MariaDB's JSON_EQUALS is true for a NULL under WHERE, and it can misread a number that ends the text. */
export function mysqlJsonEquals({ stored }: Column, a: string, b: string): string {
  const normal = (sql: string): string =>
    stored?.isJsonText ? `CAST(JSON_NORMALIZE(CONCAT('[', ${sql}, ']')) AS BINARY)` : `CAST(${sql} AS JSON)`;
  return `${normal(a)} = ${normal(b)}`;
}

export const MYSQL_JSON: Dialect['json'] = {
  at(sql, path, bind) {
    const extract = (text: string): string => `JSON_EXTRACT(${sql}, ${bind(text)})`;
    const [byKeys = '', byIndexes] = dollarPaths(path);
    if (!byIndexes) return extract(byKeys);
    // MySQL takes any value to be the first item of a list that holds only itself.
    const lists = path.flatMap((step, i) => (/^0+$/.test(step) ? dollarPaths(path.slice(0, i)).slice(-1) : []));
    const areLists = lists.map((text) => `JSON_TYPE(${extract(text)}) = 'ARRAY'`).join(' AND ');
    return `COALESCE(${extract(byKeys)}, ${areLists ? `IF(${areLists}, ${extract(byIndexes)}, NULL)` : extract(byIndexes)})`;
  },
  is: (sql, type) => `JSON_TYPE(${sql}) IN (${TYPES[type]})`,
  text: (sql) => `JSON_UNQUOTE(${sql})`,
  number: (sql) => `CAST(JSON_UNQUOTE(${sql}) AS DOUBLE)`,
  listHas: (list, item) => `JSON_CONTAINS(${list}, CONCAT('[', ${item}, ']'))`,
};
