import type { Extension } from '@electric-sql/pglite';
import { SetupError } from '../../model/errors.js';

/** What in a schema shows that it needs an extension. */
const SIGNS: Record<string, RegExp> = {
  citext: /\.Citext\b|Unsupported\("citext/,
  ltree: /Unsupported\("l(tree|query)/,
  hstore: /Unsupported\("hstore/,
  cube: /Unsupported\("cube/,
  vector: /Unsupported\("(vector|halfvec|sparsevec)/,
  pgcrypto: /\b(gen_random_bytes|gen_salt|digest|crypt)\(/,
  'uuid-ossp': /\buuid_generate_v/,
  pg_trgm: /\bgi(n|st)_trgm_ops\b/,
  btree_gin: /type: *Gin\b/,
  btree_gist: /type: *Gist\b/,
};

export function extensionsNeeded(schema: string): string[] {
  const list = /^extensions\s*=\s*\[(.*)\]/m.exec(schema)?.[1] ?? '';
  const declared = [...list.matchAll(/(\w+)(?:\(([^)]*)\))?/g)].map(
    ([, name, args]) => /map:\s*"([^"]+)"/.exec(args ?? '')?.[1] ?? name!,
  );
  return [
    ...declared.filter((name) => name !== 'plpgsql'),
    ...Object.keys(SIGNS).filter((name) => SIGNS[name]!.test(schema)),
  ];
}

export async function loadExtensions(names: readonly string[]): Promise<Record<string, Extension>> {
  const loaded: Record<string, Extension> = {};
  for (const name of names) {
    const id = name.replaceAll('-', '_');
    try {
      const module = (await import(`@electric-sql/pglite/${id === 'vector' ? '' : 'contrib/'}${id}`)) as Record<
        string,
        Extension
      >;
      loaded[id] = module[id]!;
    } catch {
      throw new SetupError(
        `The schema needs the PostgreSQL extension ${name}, which the embedded database lacks. Give --url of a server that has it.`,
      );
    }
  }
  return loaded;
}
