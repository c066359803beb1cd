import { isKeptByHistory } from '../../model/mappings/history.js';
import type { Column } from '../../model/types.js';
import type { Change } from './change.js';
import type { ValueFunction, Writer } from './writer.js';

/** The functions of the option `values` that run for a change, by column. */
export function fillersFor({ serverValues }: Writer, { kind, table, reason }: Change): Map<Column, ValueFunction> {
  const applies = (reason === 'client' || reason === 'history') && kind !== 'delete';
  const functions = applies ? serverValues?.[table.name]?.[kind === 'insert' ? 'create' : 'update'] : undefined;
  const fillers = new Map<Column, ValueFunction>();
  if (!functions) return fillers;
  for (const column of table.columns) {
    const fill = Object.hasOwn(functions, column.name) ? functions[column.name] : undefined;
    if (fill && !(reason === 'history' && isKeptByHistory(column))) fillers.set(column, fill);
  }
  return fillers;
}
