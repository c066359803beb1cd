import { ALL_ROWS, allOf, asClient, equals, type Filter, hasOne, hasSome, not } from '../filter/filter.js';
import {
  columnFilter,
  conjunction,
  isLogical,
  logical,
  type OptionalFilter,
  quantified,
} from '../filter/prisma-where.js';
import { subsetOf, without } from '../filter/related-rows.js';
import { badInput } from '../model/errors.js';
import { invariant } from '../model/invariant.js';
import { exceeded, type Limits } from '../model/limits.js';
import { asRead } from '../model/mappings/masks.js';
import { countColumn } from '../model/mappings/trees.js';
import type { Association, Column } from '../model/types.js';
import { asShown, storedFilter } from '../read/mappings.js';
import { canonical, formatProblem } from '../read/values.js';
import type { Args } from './args.js';
import { boundColumn } from './computed-input.js';
import { edgeShape, entityShape, groupShape, type Shape } from './shape.js';

type Step = (input: Args, path: string, depth: number) => OptionalFilter;

export function given(input: Args): [string, unknown][] {
  return Object.entries(input).filter(([, value]) => value !== undefined);
}

/** Checks one GraphQL `where`, and parses it into a filter. */
export class WhereParser {
  readonly #limits: Limits;
  readonly #strict: boolean;
  #terms = 0;

  /**
   * `strict` is for filters that choose rows to change. A variable that was not supplied leaves an empty condition,
   * which a read ignores, and which would make a delete wider than its author meant.
   */
  constructor(limits: Limits, strict = false) {
    this.#limits = limits;
    this.#strict = strict;
  }

  rows(shape: Shape, input: unknown, path = 'where'): Filter | undefined {
    return input ? asClient(this.#shape(shape)(input as Args, path, 1) ?? ALL_ROWS) : undefined;
  }

  /** A filter on the rows that hold an association's links. */
  members(association: Association, input: unknown, path = 'where'): Filter | undefined {
    if (!input) return undefined;
    const { kind, toMember } = association;
    const filter = this.#member(association)(input as Args, path, 1);
    return asClient((filter && kind === 'implicit' && toMember ? hasOne(toMember, filter) : filter) ?? ALL_ROWS);
  }

  /** Handles AND, OR and NOT, and leaves other fields to `field`. */
  #logical(field: (name: string, value: unknown, path: string, depth: number) => OptionalFilter): Step {
    const step: Step = (input, path, depth) => {
      if (depth > this.#limits.filterDepth) throw exceeded(this.#limits, 'filterDepth', 'A where has more levels');
      const parts = given(input).map(([name, value]) => {
        const here = `${path}.${name}`;
        this.#count();
        if (!isLogical(name)) return field(name, value, here, depth + 1);
        if (value === null) throw badInput(`${here} must not be null. Leave it out instead.`);
        const each = [value].flat().map((item) => (this.#count(), step(this.#filled(item, here), here, depth + 1)));
        return logical(name, each);
      });
      return conjunction(parts);
    };
    return step;
  }

  #shape(shape: Shape): Step {
    return this.#logical((name, value, path, depth) => {
      const named = shape.columns.get(name);
      if (named) {
        const { args, ...tests } = (value ?? {}) as Args;
        const column = boundColumn(named, args, path);
        return value === null
          ? equals(column, null)
          : storedFilter(column, this.#column(asShown(column), this.#filled(tests, path), path));
      }
      const group = shape.groups.get(name);
      if (group && value) return this.#shape(groupShape(group))(this.#filled(value, path), path, depth);
      if (group) {
        const members = group.alternatives[0]?.from ?? group.columns.filter(({ searchable }) => searchable);
        return conjunction(members.map((member) => equals(asRead(member), null)));
      }
      const association = shape.associations.get(name);
      if (association) return this.#association(association, value, path, depth);
      const relation = shape.references.get(name);
      invariant(relation, `The where type has a field ${name} that its shape lacks.`);
      if (value === null) return not(hasOne(relation));
      return hasOne(relation, this.#shape(entityShape(relation.target))(value as Args, path, depth));
    });
  }

  #member({ kind, toLinks, toMember, target }: Association): Step {
    const node = this.#shape(entityShape(target));
    if (kind !== 'join' || !toMember) return node;
    return this.#logical((name, value, path, depth) => {
      if (value === null) throw badInput(`${path} must not be null. Leave it out instead.`);
      const side = name === 'edge' ? this.#shape(edgeShape(toLinks.target)) : node;
      const filter = side(this.#filled(value, path), path, depth - 1);
      return name === 'edge' ? filter : filter && hasOne(toMember, filter);
    });
  }

  #association(association: Association, value: unknown, path: string, depth: number): OptionalFilter {
    const { toLinks, single } = association;
    if (association.elements && value) return this.#elements(association, this.#filled(value, path), path);
    // An implicit many-to-many is tested by its members, and any other collection by its links.
    const subset = toLinks.through
      ? conjunction((association.subset ?? []).map((fixed) => equals(fixed.column, fixed.value)))
      : subsetOf(association);
    const member = this.#member(association);
    if (single) {
      const where = allOf(subset, value !== null && member(value as Args, path, depth));
      const found = (toLinks.list ? hasSome : hasOne)(toLinks, where);
      return value === null ? not(found) : found;
    }
    if (value === null) throw badInput(`${path} must not be null. For an empty collection use { none: {} }.`);
    const tests = given(this.#filled(value, path)).map(([name, where]) => {
      const here = `${path}.${name}`;
      if (where === null) throw badInput(`${here} must not be null. Leave it out instead.`);
      if (name !== 'count') return quantified(toLinks, name, member(where as Args, here, depth), subset);
      const column = countColumn(association);
      return columnFilter(column, this.#column(column, this.#filled(where, here), here));
    });
    return conjunction(tests);
  }

  #elements({ toLinks, elements }: Association, filter: Args, path: string): OptionalFilter {
    const { fields, form } = elements!;
    const has = (element: unknown, here: string): Filter => {
      this.#count();
      const parts = (form === 'scalar' ? [[fields[0]![0], element] as const] : given(this.#filled(element, here))).map(
        ([name, value]) => {
          const [, column] = fields.find(([field]) => field === name)!;
          return storedFilter(column, this.#column(asShown(column), { equals: value }, here));
        },
      );
      return hasSome(toLinks, allOf(...parts));
    };
    const tests = given(filter).map(([name, value]) => {
      const here = `${path}.${name}`;
      if (value === null) throw badInput(`${here} must not be null. Leave it out instead.`);
      if (name === 'isEmpty') return value ? without(toLinks) : hasSome(toLinks);
      if (name === 'has') return has(value, here);
      return logical(
        name === 'hasSome' ? 'OR' : 'AND',
        (value as unknown[]).map((element) => has(element, here)),
      );
    });
    return conjunction(tests);
  }

  #column(column: Column, filter: Args, path: string): Args {
    const operators = given(filter).filter(([name]) => name !== 'mode' && name !== 'path');
    if (this.#strict && operators.length === 0) this.#filled({}, path);
    for (const [name, value] of operators) {
      const here = `${path}.${name}`;
      if (value === null && name !== 'equals' && name !== 'not') {
        throw badInput(`${here} must not be null. Leave it out instead.`);
      }
      if (value === null || name === 'isEmpty') continue;
      const many =
        ['in', 'notIn', 'between', 'hasSome', 'hasEvery'].includes(name) || (column.list && name === 'equals');
      const items = many ? (value as unknown[]) : [value];
      checkLength(this.#limits, items, here);
      if (name === 'between' && items.length !== 2) {
        throw badInput(`${here} takes two values: the lowest and the highest.`);
      }
      if (column.kind === 'Json' && /^[lg]te?$/.test(name) && typeof value !== 'number' && typeof value !== 'string') {
        throw badInput(`${here} must be a number or text.`);
      }
      const partial = ['contains', 'startsWith', 'endsWith'].includes(name);
      if (partial && this.#strict && value === '') {
        throw badInput(`${here} is empty, so it constrains nothing. Give some text.`);
      }
      for (const item of items) {
        const problem = formatProblem(partial ? { ...column, native: undefined } : column, item);
        if (problem) throw badInput(`${here} ${problem}.`);
      }
    }
    if (column.kind === 'Json' && !column.list) return this.#withPath(column, filter, path);
    if (column.kind !== 'DateTime' && column.kind !== 'Time') return filter;
    const cut = (value: unknown): unknown => (Array.isArray(value) ? value.map(cut) : canonical(column, value));
    return Object.fromEntries(operators.map(([name, value]) => [name, cut(value)]));
  }

  /** A filter with more than `equals` and `not` is about the value at a path, which may be the whole. */
  #withPath(column: Column, filter: Args, path: string): Args {
    const steps = filter.path as string[] | null | undefined;
    if (steps === null) throw badInput(`${path}.path must not be null. Leave it out instead.`);
    if (!steps) {
      return given(filter).every(([name]) => name === 'equals' || name === 'not') ? filter : { ...filter, path: [] };
    }
    if (steps.length > this.#limits.filterDepth) {
      throw exceeded(this.#limits, 'filterDepth', `${path}.path has more steps`);
    }
    const problem = formatProblem(column, steps);
    if (problem) throw badInput(`${path}.path ${problem}.`);
    return filter;
  }

  #filled(value: unknown, path: string): Args {
    if (this.#strict && given(value as Args).length === 0) {
      throw badInput(
        `${path} constrains nothing, perhaps because a variable was not supplied. Give it a condition, or leave it out.`,
      );
    }
    return value as Args;
  }

  #count(): void {
    if (++this.#terms > this.#limits.filterTerms) {
      throw exceeded(this.#limits, 'filterTerms', 'A where has more conditions');
    }
  }
}

export function checkLength(limits: Limits, list: readonly unknown[], path: string): void {
  if (list.length > limits.listLength) throw exceeded(limits, 'listLength', `${path} has more items`);
}
