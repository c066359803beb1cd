import type { Json } from '../../support/api.js';
import {
  type Action,
  type Caller,
  type Column,
  type Design,
  endsOf,
  has,
  isSecret,
  keysFrom,
  keysTo,
  type Row,
  type Rows,
  type Rule,
  type Table,
  tableOf,
} from '../design/design.js';
import { childrenOf, isEqualIn, isMarked, parentOf } from './related.js';

/** What one caller may see and do among some rows, worked out in memory from what the docs say. */
export class Sight {
  constructor(
    readonly design: Design,
    readonly rows: Rows,
    readonly caller: Caller,
  ) {}

  /** A value of a rule or of `values`, with the caller's own in the place of `$org` and `$me`. */
  resolve(value: Json) {
    return value === '$org' ? this.caller.org : value === '$me' ? this.caller.me : value;
  }

  /** Drawn rules negate nothing that can be NULL, so two truth values are enough. */
  meets(table: Table, row: Row, rule: Rule): boolean {
    if (typeof rule === 'boolean') return rule;
    return Object.entries<Json>(rule).every(([name, test]) => {
      if (name === 'OR') return test.some((part: Rule) => this.meets(table, row, part));
      const toParent = keysFrom(this.design, table).find((key) => key.name === name);
      if (toParent) {
        const target = tableOf(this.design, toParent.parent);
        const parent = parentOf(this.design, this.rows, toParent, row);
        const found = parent && this.passesPolicy(target, parent, 'read') ? parent : undefined;
        return test === null ? !found : !!found && this.meets(target, found, test);
      }
      const toChildren = keysTo(this.design, table).find((key) => key.back === name);
      if (toChildren) {
        const target = tableOf(this.design, toChildren.child);
        const members = childrenOf(this.design, this.rows, toChildren, row).filter(
          (child) => this.passesPolicy(target, child, 'read') && this.isLive(target, child, toChildren.name),
        );
        return test.some
          ? members.some((child) => this.meets(target, child, test.some))
          : members.length < test.count.lt;
      }
      return (test.in ?? [test]).some((value: Json) => isEqualIn(table, name, row[name], this.resolve(value)));
    });
  }

  passesPolicy(table: Table, row: Row, action: Action) {
    const policy = this.design.config.policies?.[table.name] ?? 'all';
    return (
      policy === 'all' || row.org === this.caller.org || (policy === 'ownOrOpen' && action === 'read' && !!row.open)
    );
  }

  ruleOf(table: Table, action: Action): Rule {
    const { access } = this.design.config;
    if (!access || table.role === 'implicit') return true;
    const rules = access[table.name] ?? {};
    return (action === 'link' ? (rules.link ?? rules.update) : rules[action]) ?? false;
  }

  columnRuleOf(table: Table, name: string, action: Action): Rule {
    return this.design.config.access?.[table.name]?.fields?.[name]?.[action] ?? true;
  }

  allows(table: Table, row: Row, action: Action) {
    return this.passesPolicy(table, row, action) && this.meets(table, row, this.ruleOf(table, action));
  }

  /** Whether neither the row nor an end of it is soft-deleted. */
  isLive(table: Table, row: Row, exceptEnd?: string): boolean {
    const ends = endsOf(this.design, table).filter(({ name }) => name !== exceptEnd && table.role !== 'elements');
    return (
      !isMarked(table, row) &&
      ends.every((end) => {
        const parent = parentOf(this.design, this.rows, end, row);
        return !parent || !isMarked(tableOf(this.design, end.parent), parent);
      })
    );
  }

  /** Whether the caller may read the row, perhaps only with `includeDeleted`. A link needs both of its ends. */
  canRead(table: Table, row: Row): boolean {
    const ends = table.role === 'elements' && has(table, 'entity') ? [] : endsOf(this.design, table);
    return (
      this.allows(table, row, 'read') &&
      ends.every((end) => {
        const parent = parentOf(this.design, this.rows, end, row);
        return !!parent && this.canRead(tableOf(this.design, end.parent), parent);
      })
    );
  }

  sees(table: Table, row: Row) {
    return this.canRead(table, row) && this.isLive(table, row);
  }

  shows(table: Table, row: Row, column: Column) {
    return !isSecret(column) && this.meets(table, row, this.columnRuleOf(table, column.name, 'read'));
  }

  visible(table: Table) {
    return this.rows[table.name].filter((row) => this.sees(table, row));
  }

  /** The row with null for each column that the caller may not read. */
  shown(table: Table, row: Row): Row {
    return Object.fromEntries(
      table.columns.map((column) => [column.name, this.shows(table, row, column) ? row[column.name] : null]),
    );
  }
}

/** Whether a rule tests only columns of the row itself. */
export function isAboutRowAlone(table: Table, rule: Rule): boolean {
  return Object.entries<Json>(rule as Json).every(([name, test]) =>
    name === 'OR'
      ? test.every((part: Rule) => isAboutRowAlone(table, part))
      : table.columns.some((column) => column.name === name),
  );
}
