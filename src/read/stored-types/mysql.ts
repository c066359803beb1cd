import type { Column, StoredAs } from '../../model/types.js';
import type { CatalogColumn } from '../catalog.js';

const INTEGERS: Record<string, string> = {
  tinyint: 'TinyInt',
  smallint: 'SmallInt',
  mediumint: 'MediumInt',
  int: 'Int',
  year: 'Year',
};

const BYTES_BY_PREFIX: Record<string, number> = { tiny: 255, '': 65_535, medium: 16_777_215, long: 4_294_967_295 };

/** A type as MySQL spells it, such as `decimal(10,2) unsigned`. */
function parseType(type: string): { name: string; args: string[]; isUnsigned: boolean } {
  const [, name = '', list = '', rest = ''] = /^(\w*)(?:\((.*)\))?(.*)$/s.exec(type) ?? [];
  const members = [...list.matchAll(/'((?:[^']|'')*)'/g)].map(([, text = '']) =>
    text.replace(/''|\\\\/g, (pair) => pair.slice(1)),
  );
  return { name, args: list.startsWith("'") ? members : list.split(','), isUnsigned: rest.includes('unsigned') };
}

/** How long a text or bytes can be. */
function lengthOf(name: string, [size]: string[]): StoredAs {
  const prefix = /^(\w*)(text|blob)$/.exec(name)?.[1];
  if (prefix !== undefined) return { mostBytes: BYTES_BY_PREFIX[prefix], longest: BYTES_BY_PREFIX[prefix] };
  if (/binary$/.test(name)) return { mostBytes: Number(size), longest: Number(size) };
  return /char$/.test(name) ? { longest: Number(size) } : {};
}

function ofText({ kind, enum: declared }: Column, { type, charset, collation }: CatalogColumn): StoredAs {
  const { name, args } = parseType(type);
  const own = /^\w+ \w+$/.test(`${charset ?? ''} ${collation ?? ''}`) ? { charset, collation } : {};
  if (kind === 'Enum') {
    return {
      ...own,
      sortsAsDeclared: name === 'enum' && args.join('\0') === declared?.values.map(({ dbName }) => dbName).join('\0'),
    };
  }
  const isListed = name === 'enum' || name === 'set';
  return { ...own, ...(isListed ? { members: { values: args, takesMany: name === 'set' } } : lengthOf(name, args)) };
}

export function onMysql(column: Column, actual: CatalogColumn): Partial<Column> {
  const { kind, native } = column;
  const { name, args, isUnsigned } = parseType(actual.type);
  const integer = (own: string): Partial<Column> => ({
    native: { name: (isUnsigned ? 'Unsigned' : '') + own, args: [] },
  });
  switch (kind) {
    case 'String':
    case 'Enum':
      return { stored: ofText(column, actual) };
    case 'Bytes':
      return { stored: lengthOf(name, args) };
    case 'Boolean':
      if (name === 'bit') return { native: { name: 'Bit', args } };
      return /(char|text)$/.test(name) ? { stored: { isLetters: true } } : {};
    case 'DateTime':
      return actual.digits < 0 ? {} : { native: { name: native?.name ?? 'DateTime', args: [String(actual.digits)] } };
    case 'Float':
      return name === 'float' ? { native: { name: 'Float', args: [] } } : {};
    case 'Decimal':
      return name === 'decimal' ? { native: { name: 'Decimal', args }, stored: { hasFixedDigits: true } } : {};
    case 'Int':
      return INTEGERS[name] ? integer(INTEGERS[name]) : {};
    case 'BigInt':
      return name === 'bigint' ? integer('BigInt') : {};
    case 'Json':
      return { stored: { isJsonText: actual.onMariaDb } };
    default:
      return {};
  }
}
