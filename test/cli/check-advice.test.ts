import { expect, test } from 'vitest';
import { suspectedSecrets } from '../../src/tools/secrets.js';
import { findTraps, joinsWithIds } from '../../src/tools/traps.js';
import { modelOf } from '../support/files.js';

test('check advises only what can be followed', () => {
  const link = (name: string, more: string) =>
    `model User { id Int @id; links ${name}[] }\nmodel Post { id Int @id; links ${name}[] }
    model ${name} { id Int @id; ${more}; @@index([userId]); @@index([postId]); userId Int; postId Int; user User @relation(fields: [userId], references: [id]); post Post @relation(fields: [postId], references: [id]) }`;
  const advice = (models: string) => findTraps(modelOf(models)).join();
  expect(advice(link('Comment', 'body String'))).toBe('');
  expect(advice(link('Visit', 'at DateTime @default(now())'))).toBe('');
  expect(advice(link('UserPost', 'at DateTime @default(now())'))).toContain('@gql.join(user, post)');
  expect(joinsWithIds(modelOf(link('Like', '@@unique([userId, postId])')))).toEqual(['Like']);
  expect(advice('model Doc { id Int @id; spot Unsupported("point") }')).toContain('Doc has no create, because spot');

  const model =
    modelOf(`/// This model contains row level security and requires additional setup for migrations. Visit https://pris.ly/d/row-level-security for more info.
    model App { id Int @id; hashedKey String; backupCodes String[]; credentials Json; credentialId String; sortKey String; /// @gql.expose; apiKey String }`);
  expect(suspectedSecrets({ model })).toEqual(['App.hashedKey', 'App.backupCodes', 'App.credentials']);
  expect(model.tables[0].description).toBeUndefined();
});
