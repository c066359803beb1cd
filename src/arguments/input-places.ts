import type { ColumnProblem } from '../model/column-error.js';
import { append } from '../model/lists.js';
import type { Column, Row, Table } from '../model/types.js';
import type { InputPath } from './input-path.js';
import { groupShape, type Shape } from './shape.js';

type Steps = (string | number)[];

/** The key that goes with the data of an upsert or `orCreate`. */
export interface GivenKey {
  path: InputPath;
  columns: readonly Column[];
}

/** An input that gives some of a row's columns. */
interface Place {
  path: InputPath;
  shape: Shape;
  /** By Prisma name. */
  values: Row;
  key?: GivenKey;
}

/** Remembers where a mutation gave each row, so that a fault which the database finds can point at an input. */
export class InputPlaces {
  readonly #places = new Map<Table, Place[]>();
  readonly #increments = new Map<Column, InputPath[]>();

  add(table: Table, place: Place): void {
    append(this.#places, table, place);
  }

  addIncrement(column: Column, path: InputPath): void {
    append(this.#increments, column, path);
  }

  /** The inputs that may be at fault. The database does not say which row of a list it was, so that index is left out. */
  pathsOf({ column, rule }: ColumnProblem): Steps[] {
    const increments = rule === 'range' && this.#increments.get(column);
    if (increments) return [sharedSteps(increments.map(({ steps }) => steps))];
    const all = this.#places.get(column.table) ?? [];
    const suspects = all.filter(({ values }) => (values[column.name] === undefined) === (rule === 'required'));
    const byShape = new Map<string, Steps[]>();
    for (const place of suspects.length > 0 ? suspects : all) {
      const steps = stepsTo(column, place);
      append(byShape, steps.filter((step) => typeof step === 'string').join(), steps);
    }
    return byShape.size > 0 ? [...byShape.values()].map(sharedSteps) : [[column.fieldName]];
  }
}

function stepsTo(column: Column, { path, shape, key }: Place): Steps {
  if (key?.columns.includes(column)) return [...key.path.steps, column.fieldName];
  const nameIn = ({ columns }: Shape): string | undefined => [...columns].find(([, own]) => own === column)?.[0];
  const group = [...shape.groups].find(([, own]) => nameIn(groupShape(own)));
  return [...path.steps, ...(group ? [group[0]] : []), nameIn(shape) ?? column.fieldName];
}

function sharedSteps([first = [], ...others]: Steps[]): Steps {
  return first.filter((step, i) => others.every((other) => other[i] === step));
}
