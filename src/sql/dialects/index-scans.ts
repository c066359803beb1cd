import type { Column } from '../../model/types.js';

/** An indexed column that has one value throughout a scan. */
export interface Point {
  column: Column;
  /** The column, in SQL. */
  sql: string;
  /** The value, in SQL, or null for NULL. */
  value: string | null;
  /** Set if the value comes from another part of the statement, and is not a parameter. */
  isComputed?: boolean;
}

/** The conditions that keep a scan to some points. */
export interface Pinned {
  conditions: string[];
  /** Whether ORDER BY must begin with the points' columns. No other index can then give the order. */
  staysInOrder: boolean;
}

/** What it takes to have a database read an index in order from a given place, and stop early. */
export interface IndexScans {
  /** Whether an ascending index has its NULLs first. */
  nullsAreLow: boolean;
  /** Whether the database can take the start of an order from an index, and sort only the ties. */
  sortsTiesAlone: boolean;
  /** Whether UNION ALL runs its parts in turn, so that a LIMIT can spare the later ones. */
  runsUnionsInTurn: boolean;
  /** Set if the database orders its joins as if every row were wanted, whatever the LIMIT. */
  joinsWithoutLimit?: boolean;
  /** Set if it cannot tell a value that many rows have from one that few have. */
  plansWithoutValues?: boolean;
  /** Set if it checks many rows fastest against a subquery that it has run once. */
  hashesSubqueries?: boolean;
  /** The points are the first columns of the index, in its order. */
  pin(points: readonly Point[]): Pinned;
  /** Goes around an ordered select over some points, of which `count` rows are read. A LIMIT follows. */
  stoppingEarly(select: string, count: number | string): string;
}

export function equality({ sql, value }: Point): string {
  return value === null ? `${sql} IS NULL` : `${sql} = ${value}`;
}

/** For a planner that needs no persuading. */
export const PLAIN_SCANS: Pick<IndexScans, 'pin' | 'stoppingEarly'> = {
  pin: (points) => ({ conditions: points.map(equality), staysInOrder: false }),
  stoppingEarly: (select) => select,
};

/**
 * PostgreSQL takes a parent whose key it cannot see to be of average size, and would read a huge one whole to sort it.
 * Under `=` it also drops the column from the order, and may then walk the primary key past other parents' rows.
 * ANY keeps the column in the order, and is taken to find ten times as many rows. A limit that it cannot see is taken
 * to need a tenth of them. Both favour the plan that stops early, which is never much worse for a small parent.
 */
export function postgresScans(typeOf: (column: Column) => string): IndexScans {
  const asList = ({ column, sql, value, isComputed }: Point): string => {
    const isUntyped = !isComputed && (column.kind === 'String' || column.kind === 'Enum');
    return `${sql} = ANY(array_append(NULL, ${value}${isUntyped ? `::${typeOf(column)}` : ''}))`;
  };
  return {
    nullsAreLow: false,
    sortsTiesAlone: true,
    runsUnionsInTurn: true,
    hashesSubqueries: true,
    // Before version 17, ANY keeps the index's order only on its first column.
    pin: (points) => ({
      conditions: points.map((point, i) => (i === 0 && point.value !== null ? asList(point) : equality(point))),
      staysInOrder: true,
    }),
    stoppingEarly: (select, count) => `SELECT * FROM (${select} LIMIT (SELECT ${count})) AS scan`,
  };
}

/**
 * Under `=` or IS NULL, MariaDB starts at the first row with that value, whatever bounds the next column has.
 * A list with a NULL in it means the same, and is read as a range. A value that is computed can be no range's bound.
 */
export const MYSQL_SCANS: IndexScans = {
  ...PLAIN_SCANS,
  nullsAreLow: true,
  sortsTiesAlone: false,
  runsUnionsInTurn: false,
  joinsWithoutLimit: true,
  pin(points) {
    const computed = points.filter(({ isComputed }) => isComputed);
    if (computed.length > 0) {
      // For NULL it would look up a column's zero, and read every row that has it.
      const conditions = [...points.map(equality), ...computed.map(({ value }) => `${value} IS NOT NULL`)];
      return { conditions, staysInOrder: false };
    }
    const asRange = ({ sql, value }: Point): string =>
      value === null ? `(${sql} IS NULL OR ${sql} IN (NULL, NULL))` : `${sql} IN (${value}, NULL)`;
    return { conditions: points.map(asRange), staysInOrder: true };
  },
};
