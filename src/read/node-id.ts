import { badInput } from '../model/errors.js';
import { isNode } from '../model/keys.js';
import type { Column, Model, Row, Table } from '../model/types.js';
import { valuesOf } from '../sql/codec.js';
import { StrayValue } from '../sql/stray-value.js';
import { encodeToken, parseValues, splitToken } from './token.js';

/** Labelled with the Prisma model's name, so that renaming the GraphQL type keeps stored ids valid. */
export function nodeIdOf(table: Table, row: Row): string {
  return encodeToken(table.name, table.nodeKey, valuesOf(table.nodeKey, row));
}

export function parseNodeId(model: Model, nodeId: string): { table: Table; values: unknown[] } {
  const token = splitToken(nodeId);
  const table = model.tables.find((candidate) => candidate.name === token?.label && isNode(candidate));
  const values = table && parseValues(table.nodeKey, token!.texts, canBeSought);
  if (!values || values.includes(null)) {
    throw badInput('nodeId is not an id from this API. Pass the nodeId field of an object as it is.');
  }
  return { table, values };
}

/** The unusual keys that no database refuses to look for. */
function canBeSought({ kind, stored }: Column, value: unknown): boolean {
  return !(value instanceof StrayValue) && (kind !== 'Enum' || !!stored?.type);
}
