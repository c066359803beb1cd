import { badColumns, ColumnError } from '../model/column-error.js';
import { ApiError, badInput, type FieldRule, messageOf } from '../model/errors.js';
import type { Column, Row, Table } from '../model/types.js';
import { quotedNames } from './quoted-names.js';

/** The database gave up on a transaction because of another. The same work may succeed if run again. */
export class ContentionError extends ApiError {
  constructor(
    cause?: unknown,
    message = 'The request collided with another one, and nothing was changed. Send it again.',
  ) {
    super('CONFLICT', message, { cause });
  }
}

/** A statement came after its transaction had failed or finished. */
export class TransactionEndedError extends ApiError {
  constructor() {
    super('CONFLICT', "An earlier failure ended the request's transaction, and nothing was changed.");
  }
}

/** A unique value is taken. `columns` is unset where the database does not say which. */
export class TakenError extends ColumnError {
  /** `given` are the rows as the client gave them, where that is known. */
  constructor(
    readonly table?: Table,
    readonly columns?: readonly Column[],
    cause?: unknown,
    given?: readonly Row[],
  ) {
    const value = columns ? fieldNames(columns) : 'unique value';
    const start = `Another ${table?.names.type ?? 'row'} already has`;
    const counters = columns?.filter(({ defaultFrom, sequence }) => defaultFrom === 'autoincrement' || sequence) ?? [];
    const wereDrawn = given?.map((row) => counters.some(({ name }) => row[name] === undefined));
    const isDrawn = !!wereDrawn?.length && wereDrawn.every(Boolean);
    const mayBeDrawn = counters.length > 0 && (wereDrawn?.some(Boolean) ?? true);
    const message = isDrawn
      ? `${start} the ${value} that the database generated for this one, and nothing was changed. Send the request again.`
      : `${start} this ${value}.${mayBeDrawn ? '' : ' Give a different one.'}`;
    const problems = (isDrawn ? [] : (columns ?? [])).map((column) => ({ column, rule: 'unique' as const, message }));
    super('CONFLICT', message, problems, cause);
  }
}

/** What Prisma's driver adapters report, whichever the database. */
interface Fault {
  kind?: string;
  originalCode?: string;
  originalMessage?: string;
  constraint?: { index?: string; fields?: string[] };
  column?: string;
  /** On PostgreSQL: the function of the server's that raised it. */
  routine?: string;
}

const UNREACHABLE_KINDS =
  /^(DatabaseNotReachable|ConnectionClosed|SocketTimeout|TooManyConnections|TlsConnectionError|AuthenticationFailed|DatabaseDoesNotExist|DatabaseAccessDenied)$/;
// In each list: PostgreSQL's SQLSTATEs, then MySQL's and its driver's numbers, then SQLite's, then Prisma's.
const UNREACHABLE =
  /^(08...|57P0.|53[12]00|25006|1053|1927|200[236]|2013|450(01|09|12|13|19|26|27|28|37)|P10(0[0-3]|17)|P2024|E(CONN.*|PIPE|TIMEDOUT|HOSTUNREACH|NETUNREACH|NOENT|AI_AGAIN))$/;
const TOO_SLOW = /^(57014|55P03|1969|3024|1205)$/;
const TOO_LARGE = /^(540..|1153|1390|1436|1473|P2029)$/;
const OPEN_TOO_LONG = /^25P0[34]$/;
/** A statement does not fit the types or collations of its columns. */
const MISFIT = /^(0A000|42(804|846|883|704|P22)|1253|1267|1270|1271)$/;
const UNFIT_TEXT = /^(22...|42601|1267|127[01]|1977|3854|3988)$/;
const CONTENTION = /^(40001|40P01|1213|1020|5|261|517|P2034)$/;
const GENERATED_COLUMN = /^(428C9|1906|3105)$/;
const REFUSED = /^(42501|1142|1143|1227|1370)$/;
const REJECTED =
  /^(22...|23514|23P01|P0001|1265|1292|1366|1644|1690|1977|3854|3988|3819|4025|275|P20(00|05|06|07|20|23|33))$/;

export function faultOf(error: unknown): Fault {
  const { cause, meta, code } = (error ?? {}) as {
    cause?: Fault;
    meta?: { driverAdapterError?: { cause?: Fault } };
    code?: unknown;
  };
  const fault = meta?.driverAdapterError?.cause ?? (cause?.kind ? cause : {});
  return { ...fault, originalCode: fault.originalCode ?? (typeof code === 'string' ? code : '') };
}

/** What the sender of a statement knows of it. */
interface Attempted {
  /** Whether it changed no key that other rows could point at. */
  keepsKeys?: boolean;
  /** Its rows, as the client gave them. */
  given?: readonly Row[];
}

/** A failure of the database, with all that is known about it. */
interface Failure extends Fault, Attempted {
  error: unknown;
  code: string;
  message: string;
  table?: Table;
  /** The row that the statement was about, in words. */
  subject: string;
}

/** Words one kind of failure for the client, or gives undefined for any other kind. */
type Explainer = (failure: Failure) => ApiError | undefined;

function apiError({ error }: Failure, ...[code, message]: ConstructorParameters<typeof ApiError>): ApiError {
  return new ApiError(code, message, { cause: error });
}

const ofTransaction: Explainer = ({ error, kind, code, routine }) => {
  if (code === '25P02' || code === 'P2028') return new TransactionEndedError();
  const collided = kind === 'TransactionWriteConflict' || CONTENTION.test(code);
  // After a migration, or a pooler that gave our statement to another connection, it is prepared afresh next time.
  const lostStatement = routine === 'RevalidateCachedQuery' || code === '26000' || code === '42P05';
  return collided || lostStatement ? new ContentionError(error) : undefined;
};

const ofRights: Explainer = (failure) => {
  const what = failure.table ? `this change to ${failure.subject}` : 'this request';
  return REFUSED.test(failure.code)
    ? apiError(failure, 'FORBIDDEN', `A privilege or policy of the database refuses ${what}.`)
    : undefined;
};

const ofKeys: Explainer = (failure) => {
  const { error, kind, code, message, table, subject, keepsKeys } = failure;
  // PostgreSQL has one code and the same fields for both faults of a foreign key. Only for a row that is still referred
  // to does it name a second table, beside the key and its own.
  const lacksParent = code === '1452' || (code === '23503' && quotedNames(message).length === 2);
  if (lacksParent || (keepsKeys && kind === 'ForeignKeyConstraintViolation')) {
    return apiError(failure, 'NOT_FOUND', `A foreign key of ${subject} names a row that does not exist.`);
  }
  if (kind === 'UniqueConstraintViolation' || code === 'P2002') {
    return new TakenError(table, columnsAtFault(failure), error, failure.given);
  }
  const isReferredTo =
    kind === 'ForeignKeyConstraintViolation' || kind === 'RestrictViolation' || code === 'P2003' || code === 'P2014';
  return isReferredTo ? apiError(failure, 'RESTRICTED', whatRefers(failure)) : undefined;
};

function whatRefers({ table, message, subject }: Failure): string {
  // SQLite does not say which table it was.
  const named = quotedNames(message).map((name) => name.toLowerCase());
  const ignored = table?.ignoredReferrers?.filter((name) => named.length === 0 || named.includes(name.toLowerCase()));
  return ignored?.length
    ? `Rows of the table ${ignored.join(' or ')}, which the schema ignores, refer to ${subject}. Delete those first.`
    : `A foreign key forbids this change to ${subject}. Change or delete the rows that refer to it first.`;
}

const ofValues: Explainer = (failure) => {
  const { kind, code, routine, message, subject } = failure;
  const columns = columnsAtFault(failure);
  const field = `${columns ? fieldNames(columns) : 'a field'} of ${subject}`;
  const refuse = (text: string, rule?: FieldRule): ApiError =>
    badColumns((rule && columns) ?? [], rule ?? 'format', text, failure.error);
  if (kind === 'NullConstraintViolation') return refuse(`The database needs a value for ${field}.`, 'required');
  if (kind === 'LengthMismatch') return refuse(`The value for ${field} is too long.`, 'length');
  if (kind === 'ValueOutOfRange') return refuse(`A number given for ${subject} is out of its column's range.`);
  // PostgreSQL 13 calls it a syntax error.
  const isGenerated = GENERATED_COLUMN.test(code) || (code === '42601' && routine === 'rewriteTargetListIU');
  if (isGenerated || /^\S* ?cannot (INSERT into|UPDATE) generated/.test(message)) {
    return refuse(`The database generates ${field} itself. Leave it out.`);
  }
  if (REJECTED.test(code)) {
    return refuse(`The database refused a value given for ${subject}: it breaks a column's type or a constraint.`);
  }
  return code === 'P2025' ? apiError(failure, 'NOT_FOUND', 'A row that the request needs does not exist.') : undefined;
};

const ofLimits: Explainer = (failure) => {
  const { error, code, message } = failure;
  const exceeds = (text: string): ApiError => apiError(failure, 'LIMIT_EXCEEDED', text);
  // A user's own client may have pg's `query_timeout`.
  if (TOO_SLOW.test(code) || /Query read timeout/.test(messageOf(error))) {
    return exceeds('A statement ran longer than limits.statementMs allows. Ask for less.');
  }
  if (OPEN_TOO_LONG.test(code)) {
    const setting = code === '25P04' ? 'transaction_timeout' : 'idle_in_transaction_session_timeout';
    return exceeds(`The request held its transaction longer than the database's ${setting} allows.`);
  }
  if (code === '1038') {
    return exceeds(
      "The rows do not fit in the database's sort_buffer_size. Select fewer long fields, or use another order.",
    );
  }
  if (!TOO_LARGE.test(code) && !/too many SQL variables|tree is too large|parser stack overflow/.test(message)) {
    return undefined;
  }
  return exceeds('The request is too large for the database. Use a simpler filter or smaller values.');
};

const DROPPED =
  /^(Connection terminated|timeout exceeded when trying to connect|Client has encountered a connection error|Cannot use a pool after)/;

const ofConnection: Explainer = (failure) => {
  const { error, kind = '', code } = failure;
  const failedTls = !kind && /^(ERR_(TLS|SSL|OSSL)|.*CERT)/.test(code);
  const isLost = UNREACHABLE_KINDS.test(kind) || failedTls || UNREACHABLE.test(code) || DROPPED.test(messageOf(error));
  return isLost ? apiError(failure, 'UNAVAILABLE', 'The database cannot be reached. Try again shortly.') : undefined;
};

const wordedForTable = new WeakSet<ApiError>();

/**
 * Turns a driver's or Prisma's error into one a client may see, in GraphQL names when `table` is known.
 * The database's own message may hold SQL or other people's values, so it never goes along. Other errors come back unchanged.
 */
export function explain(error: unknown, table?: Table, attempted?: Attempted): unknown {
  if (error instanceof ApiError) {
    return table && error.cause && !wordedForTable.has(error) ? explain(error.cause, table, attempted) : error;
  }
  const fault = faultOf(error);
  const subject = table ? `the ${table.kind === 'implicit' ? 'link' : table.names.type}` : 'a row';
  const failure = {
    ...fault,
    error,
    code: fault.originalCode ?? '',
    message: fault.originalMessage ?? '',
    table,
    subject,
    ...attempted,
  };
  for (const explainer of [ofTransaction, ofRights, ofKeys, ofValues, ofLimits, ofConnection]) {
    const explained = explainer(failure);
    if (explained && table) wordedForTable.add(explained);
    if (explained) return explained;
  }
  return error;
}

function columnsAtFault({ constraint, column, message, table }: Failure): Column[] | undefined {
  if (!table) return undefined;
  const quoted = quotedNames(message);
  const indexes = constraint?.index ? [constraint.index] : quoted;
  const key = indexes.includes('PRIMARY')
    ? table.uniques[0]
    : table.uniques.find((unique) => indexes.includes(unique.constraint));
  const names = constraint?.fields ?? (column ? [column] : quoted.filter((name) => name !== table.dbName).slice(0, 1));
  const named = (name: string): Column[] => table.columns.filter(({ dbName }) => dbName === name.replaceAll('"', ''));
  const columns = key?.columns ?? names.flatMap(named);
  return columns.length > 0 ? columns : undefined;
}

function fieldNames(columns: readonly Column[]): string {
  return columns.map(({ fieldName }) => fieldName).join(' and ');
}

/** For a statement with values that only the database can judge, of these fields. */
export function rethrowForValues(error: unknown, fields: readonly string[]): never {
  throw UNFIT_TEXT.test(codeOf(error))
    ? badInput(`A value given for ${fields.join(' or ')} does not fit the column's type or character set.`)
    : error;
}

function codeOf(error: unknown): string {
  return faultOf(error instanceof ApiError ? error.cause : error).originalCode ?? '';
}

/** A client's values are checked before a read, so whatever else the database finds wrong is the server's to mend. */
export function rethrowRead(error: unknown): never {
  // Text may be anywhere in a request, such as inside Json.
  if (codeOf(error) === '22P05') {
    throw badInput("The request has a character that the database's encoding cannot hold.");
  }
  const blamesClient = error instanceof ApiError && error.cause && error.extensions.code === 'BAD_USER_INPUT';
  if (!blamesClient) throw error;
  throw new ApiError('INTERNAL_SERVER_ERROR', 'The database failed a read. The server log has the cause.', {
    cause: error.cause,
  });
}

/** Whether a failure is one that a migration of a column's type would cause. */
export function isMisfit(error: unknown): boolean {
  return MISFIT.test(codeOf(error));
}

/** Whether MySQL kept a trigger from changing a table, because the statement reads that table. */
export function isTriggerBlocked(error: unknown): boolean {
  return faultOf(error).originalCode === '1442';
}

export function rethrow(error: unknown): never {
  throw explain(error);
}
