import type { Column, ScalarKind } from '../../model/types.js';
import type { CatalogColumn } from '../catalog.js';

/** Prisma's names for the PostgreSQL types that change how a column of each kind is sent or read. */
const NATIVE: Partial<Record<ScalarKind, Record<string, string>>> = {
  String: {
    text: 'Text',
    'character varying': 'VarChar',
    character: 'Char',
    uuid: 'Uuid',
    citext: 'Citext',
    inet: 'Inet',
    xml: 'Xml',
    bit: 'Bit',
    'bit varying': 'VarBit',
  },
  Float: { real: 'Real' },
  Decimal: { money: 'Money' },
  Json: { json: 'Json' },
  DateTime: { 'timestamp with time zone': 'Timestamptz', 'timestamp without time zone': 'Timestamp' },
  Time: { 'time with time zone': 'Timetz', 'time without time zone': 'Time' },
};

/** Types that cannot be compared and sorted, and those of extensions whose operators are outside the search path. */
const COMPARED_AS_TEXT = /^(json|point|line|lseg|box|path|polygon|circle|.+\.(citext|ltree|hstore|vector))$/;

/** A double has so many digits for certain, and PostgreSQL's cast to numeric keeps no more. */
const DIGITS_OF_FLOAT = 15;

function ofText({ native }: Column, type: string, name: string | undefined, charset?: string): Partial<Column> {
  if (COMPARED_AS_TEXT.test(type)) return { native: undefined, stored: { charset, castTo: type } };
  if (!name) return { native: undefined, stored: { charset, type } };
  const isPlainText = (other = 'Text'): boolean => other === 'Text' || other === 'VarChar';
  const isKnown = name === native?.name || (isPlainText(name) && isPlainText(native?.name));
  return { stored: charset ? { charset } : undefined, native: isKnown ? native : { name, args: [] } };
}

export function onPostgres(column: Column, actual: CatalogColumn): Partial<Column> {
  const { kind, native, enum: values } = column;
  const { digits, charset, roundsFloats } = actual;
  const type = actual.type.replace(/\[\]$/, '');
  const bare = type.replace(/^.*\./, '').replaceAll('"', '');
  const name = NATIVE[kind]?.[bare];
  const real = name && name !== native?.name ? { name, args: [] } : native;
  if (column.mapping?.kind === 'largeObject' && charset) return { stored: { charset } };
  switch (kind) {
    case 'Enum':
      return bare === values?.dbName ? {} : { stored: { type: bare === 'character' ? 'bpchar' : type } };
    case 'String':
      return ofText(column, type, name, charset);
    case 'DateTime':
    case 'Time':
      return name ? { native: { name, args: [String(digits < 0 ? 6 : digits)] } } : {};
    case 'Int':
      // It is then selected as text, since a JSON number would lose its last digits.
      return bare === 'bigint' && !column.list ? { stored: { type: 'int8' } } : {};
    case 'Float': {
      // For numeric, `digits` has the precision in its upper half.
      const isLongNumeric = bare === 'numeric' && (digits < 0 || digits >> 16 > DIGITS_OF_FLOAT);
      return { native: real, stored: { roundsAsText: roundsFloats, castTo: isLongNumeric ? type : undefined } };
    }
    default:
      return { native: real };
  }
}
