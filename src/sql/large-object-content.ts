import type { Column } from '../model/types.js';
import { StrayValue } from './stray-value.js';

// PostgreSQL fails a whole statement over one large object that it cannot read. Such an object is given this content.
const UNREADABLE = '\x01an unreadable large object\x01';
const UNREADABLE_HEX = Buffer.from(UNREADABLE).toString('hex');

const MAY_READ =
  "pg_has_role(lomowner, 'USAGE') OR current_setting('lo_compat_privileges')::boolean OR EXISTS (SELECT FROM aclexplode(lomacl) " +
  "WHERE privilege_type = 'SELECT' AND CASE WHEN grantee = 0 THEN true ELSE pg_has_role(grantee, 'USAGE') END)";

/** Well-formed UTF-8 without a NUL, in hex. */
const TAIL = '[89ab].';
const TEXT = `^(?:0[^0]|[1-7].|(?:c[^01]|d.)${TAIL}|(?:e0[ab].|ed[89].|e[^0d]${TAIL})${TAIL}|(?:f0[9ab].|f[1-3]${TAIL}|f48.)${TAIL}${TAIL})*$`;
/** The same, with only the characters that a LATIN1 database can hold. */
const LATIN1_TEXT = `^(?:0[^0]|[1-7].|c[23]${TAIL})*$`;

/** The SQL for the content of the object with this oid, as the masked twin of its column holds it. */
export function largeObjectContent({ kind, maskOf }: Column, oid: string): string {
  const unreadable = `decode('${UNREADABLE_HEX}', 'hex')`;
  const isReadable = `EXISTS (SELECT FROM pg_largeobject_metadata AS lo WHERE lo.oid = ${oid} AND (${MAY_READ}))`;
  const bytes = `CASE WHEN ${isReadable} THEN lo_get(${oid}) WHEN ${oid} IS NOT NULL THEN ${unreadable} END`;
  if (kind !== 'String') return `(${bytes})`;
  const pattern = maskOf?.stored?.charset === 'LATIN1' ? LATIN1_TEXT : TEXT;
  const text = `CASE WHEN encode(bytes, 'hex') !~ '${pattern}' THEN ${unreadable} ELSE bytes END`;
  return `(SELECT convert_from(${text}, 'UTF8') FROM (SELECT ${bytes} AS bytes OFFSET 0) AS lo)`;
}

/** Takes what a statement selected of such a column, and gives a value only if the object could not be read. */
export function unreadableObject(column: Column, wire: unknown): StrayValue | undefined {
  const text = column.kind === 'String' ? UNREADABLE : UNREADABLE_HEX;
  if (wire !== text && wire !== `\\x${text}`) return undefined;
  const reasons = `is gone${column.kind === 'String' ? ', is not UTF-8 text,' : ''} or belongs to another role`;
  return new StrayValue(
    column,
    text,
    `a large object that ${reasons}`,
    'Give it a new value, or grant the right to read it.',
  );
}
