import { buildSchema, type GraphQLObjectType, validateSchema } from 'graphql';
import { expect, test } from 'vitest';
import { type ApiOptions, printSchema } from '../../src/index.js';
import { schemaFile } from '../support/databases.js';
import { expand, modelOf } from '../support/files.js';

const models = (onPost = '', onTags = '') =>
  expand(`${onPost}
model Post { id Int @id; title String; ${onTags}; tags Tag[]; notes Note[] }
model Tag { id Int @id; posts Post[] }
model Note { id Int @id; text String; postId Int; post Post @relation(fields: [postId], references: [id]) }`);

async function served(text: string, options: ApiOptions = {}) {
  const sdl = await printSchema({ schema: schemaFile(text), ...options });
  const schema = buildSchema(sdl);
  expect(validateSchema(schema)).toEqual([]);
  return { sdl, fields: (type: string) => Object.keys((schema.getType(type) as GraphQLObjectType)?.getFields() ?? {}) };
}

test('hideDenied leaves only what some rule could allow', async () => {
  const access = { Post: { read: true, update: () => false }, Tag: { read: true, link: true } };
  const { sdl, fields } = await served(models(), { access, hideDenied: true, subscriptions: true });
  expect(sdl).not.toMatch(/Note|CreateInput|TagUpdateInput/);
  expect(fields('Mutation').filter((name) => !/Tag/.test(name))).toEqual([
    'updatePost',
    'updatePosts',
    'upsertPost',
    'upsertPosts',
  ]);
  expect(fields('PostTagsInput')).toEqual(['remove', 'removeWhere', 'set', 'add']);
});

test('a model that can only be created keeps that mutation, and a read-only API has none', async () => {
  const { fields } = await served(models(), {
    access: { Post: { read: true }, Note: { create: true } },
    hideDenied: true,
  });
  expect([fields('Mutation')[0], fields('CreateNotePayload'), fields('Note')]).toEqual(['createNote', ['created'], []]);
  expect((await served(models(), { access: { Tag: { read: true } }, hideDenied: true })).sdl).not.toMatch(
    /Mutation|Post/,
  );
});

test('a model that can only be created keeps its upserts, and nothing else that names one of its rows', async () => {
  const everything = { read: true, create: true, update: true, delete: true };
  const access = { Post: { create: true }, Note: everything, Tag: everything };
  const { sdl, fields } = await served(models(), { access, hideDenied: true, subscriptions: true });
  expect(fields('Mutation').filter((name) => /Post/.test(name))).toEqual([
    'createPost',
    'createPosts',
    'upsertPost',
    'upsertPosts',
  ]);
  expect(sdl.match(/: \[?PostKey/g)).toHaveLength(2);
  expect(fields('PostReferenceInput')).not.toContain('connect');
});

test('@gql.omit takes root fields and nested inputs, from both ends', async () => {
  const { fields } = await served(models('/// @gql.omit(list, create, deleteMany)', '/// @gql.omit(set, remove)'));
  expect(fields('Query')).toEqual(['note', 'notes', 'post', 'tag', 'tags', 'node']);
  expect(fields('Mutation').filter((name) => /^(createPost$|deletePosts|set|remove)/.test(name))).toEqual([]);
  expect([fields('PostTagsInput'), fields('TagPostsInput')]).toEqual([
    ['update', 'add', 'create'],
    ['update', 'add'],
  ]);
  expect(fields('PostReferenceInput')).not.toContain('create');
  expect(() => modelOf(models('/// @gql.omit(remove)'))).toThrow(
    'names remove, which is not something that a model can omit',
  );
});

test('a required parent says so, and the generated client keeps the preview features that still exist', async () => {
  expect((await served(models())).sdl).toContain('Required: give post or postId, unless this is nested in its Post.');
  const generator =
    'generator client { provider = "prisma-client"; previewFeatures = ["fullTextSearchPostgres", "driverAdapters", "typedSql", "noSuchThing"] }';
  const { clientFeatures, previewFeatures } = modelOf(`${generator}\nmodel A { id Int @id }`);
  expect(clientFeatures).toEqual(['views', 'fullTextSearchPostgres']);
  expect(previewFeatures).toEqual(['views']);
});
