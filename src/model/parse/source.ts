import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { SetupError } from '../errors.js';

export interface SchemaFile {
  path: string;
  text: string;
}

/** Reads a text file however an editor saved it: UTF-8 or UTF-16, with or without a BOM, any line ends. */
export function readText(path: string): string {
  const bytes = readFileSync(path);
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, '\n');
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const line = text.slice(0, text.indexOf('\ufffd')).split('\n').length;
    throw new SetupError(`${shortPath(path)}:${line}: this is not UTF-8 or UTF-16 text. Save the file as UTF-8.`);
  }
  return text;
}

function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  if (first && second === 0) return 'utf-16le';
  return first === 0 && second ? 'utf-16be' : 'utf-8';
}

function shortPath(path: string): string {
  const short = relative(process.cwd(), path);
  return short.startsWith('..') ? path : short;
}

export function readSchemaFiles(location: string): SchemaFile[] {
  const root = resolve(location);
  if (!existsSync(root)) throw new SetupError(`There is no schema at ${location}.`);
  const paths = statSync(root).isDirectory() ? prismaFilesIn(root) : [root];
  if (paths.length === 0) throw new SetupError(`The folder ${location} holds no .prisma file.`);
  return paths.map((path) => ({ path: shortPath(path), text: readText(path) }));
}

/** Skips generated clients, which keep a copy of the schema beside their runtime. */
function prismaFilesIn(folder: string): string[] {
  return readdirSync(folder)
    .sort()
    .flatMap((name) => {
      const path = join(folder, name);
      if (name.startsWith('.') || name === 'node_modules') return [];
      if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return name.endsWith('.prisma') ? [path] : [];
      return existsSync(join(path, 'runtime')) && existsSync(join(path, 'index.js')) ? [] : prismaFilesIn(path);
    });
}

export function hasSchemaAt(location: string): boolean {
  return existsSync(location) && (!statSync(location).isDirectory() || prismaFilesIn(location).length > 0);
}

/** Finds the schema where Prisma 5, 6 or 7 would. With no `fallback`, it is an error if there is none. */
export async function findSchema(fallback?: string): Promise<string> {
  const configured = (await readPrismaConfig())?.schema ?? schemaInPackageJson();
  const found = configured ?? ['schema.prisma', 'prisma/schema.prisma', 'prisma/schema'].find(existsSync);
  if (found) return found;
  if (existsSync('prisma') && prismaFilesIn('prisma').length > 0) return 'prisma';
  if (fallback) return fallback;
  throw new SetupError(
    'No Prisma schema was found in prisma.config.ts, schema.prisma or prisma/. Give the path of a .prisma file or folder.',
  );
}

export interface PrismaConfig {
  file: string;
  schema?: string;
  url?: string;
  /** The environment variable that its datasource's URL comes from. */
  variable?: string;
}

export async function readPrismaConfig(): Promise<PrismaConfig | undefined> {
  if (!existsSync('.config') && !readdirSync('.').some((name) => name.startsWith('prisma'))) return undefined;
  const { findPrismaConfigFile, loadConfigFromFile } = await import('@prisma/config');
  const file = findPrismaConfigFile();
  if (!file) return undefined;
  const text = readText(file);
  const variable = /\burl\s*:\s*(?:env(?:<\w+>)?\(\s*['"`]|process\.env(?:\.|\[['"`]))(\w+)/.exec(text)?.[1];
  const { config } = await loadConfigFromFile({});
  if (config) return { file, variable, schema: config.schema, url: config.datasource?.url };
  // The usual config throws when its variable is unset, which is how the embedded database is chosen.
  const literal = /\bschema\s*:\s*(['"`])(.+?)\1/.exec(text)?.[2];
  return { file, variable, schema: literal && resolve(dirname(file), literal), url: variable && process.env[variable] };
}

function schemaInPackageJson(): string | undefined {
  if (!existsSync('package.json')) return undefined;
  return (JSON.parse(readText('package.json')) as { prisma?: { schema?: string } }).prisma?.schema;
}
