import {
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import prismaWasm from '@prisma/prisma-schema-wasm';
import type { SchemaFile } from '../../model/parse/source.js';

/** The files that differ from their sources, as `prisma format` would write them. */
export function changedFiles(sources: readonly SchemaFile[], files: readonly SchemaFile[]): SchemaFile[] {
  const changed = files.filter(({ path, text }) => sources.find((source) => source.path === path)?.text !== text);
  const settings = { textDocument: { uri: 'file:///schema.prisma' }, options: { tabSize: 2, insertSpaces: true } };
  const all = JSON.stringify(files.map(({ path, text }) => [path, text]));
  const formatted = new Map(JSON.parse(prismaWasm.format(all, JSON.stringify(settings))) as [string, string][]);
  return changed.map(({ path, text }) => ({ path, text: formatted.get(path) ?? text }));
}

/** Each file is written beside its place first, so that a full disk or a missing permission changes none. */
export function save(files: readonly SchemaFile[]): void {
  const drafts: { draft: string; place: string }[] = [];
  try {
    for (const { path, text } of files) {
      const exists = existsSync(path);
      const place = exists ? realpathSync(path) : path;
      const hasCrlf = exists && readFileSync(place).includes('\r');
      mkdirSync(dirname(place), { recursive: true });
      const draft = `${place}.${process.pid}.tmp`;
      drafts.push({ draft, place });
      writeFileSync(
        draft,
        hasCrlf ? text.replaceAll('\n', '\r\n') : text,
        exists ? { mode: statSync(place).mode } : {},
      );
    }
    for (const { draft, place } of drafts) renameSync(draft, place);
  } finally {
    for (const { draft } of drafts) rmSync(draft, { force: true });
  }
}
