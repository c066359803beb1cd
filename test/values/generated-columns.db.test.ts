import { expect, test } from 'vitest';
import { serve } from '../support/api.js';
import { onPostgres } from '../support/databases.js';
import { expand } from '../support/files.js';

const api = await serve(expand('model Square { id Int @id; side Int; area Int? }'));
await api.raw('ALTER TABLE "Square" DROP COLUMN "area"');
await api.raw(
  `ALTER TABLE "Square" ADD "area" int GENERATED ALWAYS AS ("side" * "side") ${onPostgres ? 'STORED' : ''}`,
);

test('a column that the database generates is read, and a value for it is refused', async () => {
  expect(await api.mutate('createSquare(data: {id: 1, side: 3}) { square { area } }')).toEqual({ square: { area: 9 } });
  for (const field of [
    'createSquare(data: {id: 2, side: 1, area: 5}) { __typename }',
    'updateSquares(all: true, data: {area: 5}) { count }',
  ]) {
    expect(await api.refuse(field)).toEqual({
      code: 'BAD_USER_INPUT',
      message: expect.stringMatching(/^The database generates (area|a field) of the Square itself/),
    });
  }
  expect((await api.dump()).Square).toEqual([{ id: 1, side: 3, area: 9 }]);
});
