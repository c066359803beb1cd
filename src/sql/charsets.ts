import type { Column } from '../model/types.js';

const OUTSIDE_WINDOWS_1252 = /[^\0-\x7f\xa0-\xff€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]/u;

/** What the narrower character sets cannot hold. MySQL's names are in lower case, and PostgreSQL's in upper. */
const OUTSIDE: Partial<Record<string, RegExp>> = {
  utf8: /[^\0-\uffff]/u,
  utf8mb3: /[^\0-\uffff]/u,
  ucs2: /[^\0-\uffff]/u,
  ascii: /[^\0-\x7f]/u,
  latin1: OUTSIDE_WINDOWS_1252,
  WIN1252: OUTSIDE_WINDOWS_1252,
  LATIN1: /[^\0-\xff]/u,
};

/** Whether we know which text a character set can hold. For any other, only the database can tell. */
export function knowsCharset(charset: string): boolean {
  return charset in OUTSIDE || /^utf(8mb4|16|16le|32)$/.test(charset);
}

/** Whether a value is text that the column's character set cannot hold. */
export function isOutsideCharset({ stored }: Column, value: unknown): boolean {
  return typeof value === 'string' && !!stored?.charset && !!OUTSIDE[stored.charset]?.test(value);
}
