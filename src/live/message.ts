import type { Model, Row, Table } from '../model/types.js';
import { toText } from '../sql/codec.js';
import { decoderFor } from '../sql/decoders.js';
import type { Commit } from '../write/journal/journal.js';

// A commit as it travels between servers. During a deploy they may have different schemas, so everything goes by name.

type Image = Record<string, string | null | (string | null)[]>;

interface Message {
  changes: [table: string, before: Image | null, after: Image | null, moved: boolean][];
  unlisted: string[];
}

function toImage({ columns }: Table, row: Row | undefined): Image | null {
  if (!row) return null;
  const sent = columns.filter(({ name }) => row[name] !== undefined);
  const text = (column: Table['columns'][number]): Image[string] =>
    column.list
      ? (row[column.name] as unknown[]).map((item) => toText(column, item))
      : toText(column, row[column.name]);
  return Object.fromEntries(sent.map((column) => [column.name, text(column)]));
}

function toRow({ columns }: Table, image: Image | null): Row | undefined {
  if (!image) return undefined;
  const sent = columns.filter(({ name }) => Object.hasOwn(image, name));
  return Object.fromEntries(
    sent.map((column) => [
      column.name,
      decoderFor(column)(column.list ? JSON.stringify(image[column.name]) : image[column.name]),
    ]),
  );
}

export function encodeCommit({ changes, unlisted }: Commit): string {
  const message: Message = {
    changes: changes.map(({ table, before, after, moved = false }) => [
      table.name,
      toImage(table, before),
      toImage(table, after),
      moved,
    ]),
    unlisted: unlisted.map(({ name }) => name),
  };
  return JSON.stringify(message);
}

export function decodeCommit({ tables }: Model, json: string): Commit {
  const { changes, unlisted } = JSON.parse(json) as Message;
  const byName = new Map(tables.map((table) => [table.name, table]));
  return {
    changes: changes.flatMap(([name, before, after, moved]) => {
      const table = byName.get(name);
      return table ? [{ table, before: toRow(table, before), after: toRow(table, after), moved }] : [];
    }),
    unlisted: unlisted.flatMap((name) => byName.get(name) ?? []),
  };
}
