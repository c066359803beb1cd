import { annotation } from '../model/annotations.js';
import { isAlwaysShown } from '../model/mappings/exposure.js';
import { wordsOf } from '../model/naming/words.js';
import type { Table } from '../model/types.js';
import type { SchemaSettings } from '../request/request.js';

export const SECRETS_ADVICE = 'Mark each with /// @gql.writeOnly, or with /// @gql.expose if it is not a secret:';

/** Heads a list of columns. */
export const WRITE_ONLY_BY_NAME =
  'Columns that are write-only because their names look secret (/// @gql.expose makes one readable)';

const SECRET =
  /\b((api|hashed|private|secret|access|signing|encryption|license|licence|stream|session|auth) keys?|(backup|recovery|verification|reset) codes?|credentials?|passwords?|secrets?|tokens?|otp|totp|salt)\b/;

/** The columns that some client may read, although their names suggest a secret. */
export function suspectedSecrets({ model, rules }: SchemaSettings): string[] {
  const isServed = ({ kind, hidden, name }: Table): boolean =>
    kind !== 'implicit' && !hidden && (!rules || !!rules[name]?.read);
  return model.tables
    .filter(isServed)
    .flatMap(({ columns }) => columns)
    .filter(
      (column) =>
        isAlwaysShown(column) && ['String', 'Bytes', 'Json'].includes(column.kind) && !annotation(column, 'expose'),
    )
    .filter(({ name, table }) => {
      // A bare `key` or `hash` takes its meaning from its model, as in `ApiKey.key`.
      const words = [...(/^(key|hash|value)$/i.test(name) ? wordsOf(table.name) : []), ...wordsOf(name)];
      return !['id', 'type', 'name'].includes(words.at(-1)!) && SECRET.test(words.join(' '));
    })
    .map(({ table, name }) => `${table.name}.${name}`);
}
