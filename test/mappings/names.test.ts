import fc from 'fast-check';
import { expect, test } from 'vitest';
import { joined, schemaOf } from '../support/sdl.js';

test('models become singular PascalCase, fields camelCase, and capitals are kept', () => {
  const { fields, sdl } = schemaOf(`model order_details { line_no Int @id; URL String; ProductID Int; SHIP_CITY String }
    model Settings { id Int @id }
    model Series { id Int @id }
    model APIKey { id Int @id }
    model people { id Int @id }
    /// @gql.name(Cactus) @gql.plural(cactuses)
    model plant { /// @gql.name(code)
     id Int @id }`);
  expect(fields('OrderDetail')).toEqual(['nodeId', 'lineNo', 'url', 'productID', 'shipCity']);
  expect(fields('Query').sort()).toEqual(
    'allSeries allSettings apiKey apiKeys cactus cactuses node orderDetail orderDetails people person series settings'.split(
      ' ',
    ),
  );
  expect(sdl).toContain('cactus(code: Int!): Cactus');
  expect(fields('Mutation')).toEqual(
    expect.arrayContaining(['deleteSeries', 'deleteManySeries', 'deleteCactuses', 'deleteAPIKeys']),
  );
});

test('relation fields that introspection named are made readable', () => {
  const { fields } = schemaOf(`
    model users { id Int @id; posts_posts_author_idTousers posts[] @relation("posts_author_idTousers"); posts_posts_reviewerTousers posts[] @relation("posts_reviewerTousers"); comment comment[] }
    model posts { id Int @id; author_id Int; reviewer Int; users_posts_author_idTousers users @relation("posts_author_idTousers", fields: [author_id], references: [id]); users_posts_reviewerTousers users @relation("posts_reviewerTousers", fields: [reviewer], references: [id]) }
    model comment { id Int @id; user_id Int; users users @relation(fields: [user_id], references: [id]) }`);
  expect(fields('User')).toEqual(['nodeId', 'id', 'postsByAuthor', 'postsByReviewer', 'comments']);
  expect(fields('Post')).toEqual(['nodeId', 'id', 'authorId', 'reviewer', 'author', 'reviewerUser']);
  expect(fields('Comment')).toContain('user');
  expect(fields('Mutation')).toContain('addPostByAuthorToUser');
});

test('a join connection is the plural of its toMember field, unless that is taken', () => {
  expect(schemaOf(joined('Foo', 'Bar', 'Link')).fields('Foo')).toContain('bars');
  const { fields, notes } = schemaOf(joined('Foo', 'Bar', 'Link', { doc: 'bars Int', list: 'foo_bars' }));
  expect(fields('Foo')).toEqual(['nodeId', 'id', 'bars', 'fooBars']);
  expect(notes).toEqual(['The connection for Foo.foo_bars is fooBars, because bars is taken.']);
});

test('where the member and the owner have one name, the member is node', () => {
  const { args } = schemaOf(
    'model User { id Int @id; bossId Int?; boss User? @relation("a", fields: [bossId], references: [id]); users User[] @relation("a") }',
  );
  expect(args('addUserToUser')).toEqual(['user', 'node', 'orCreate']);
});

test('reserved and generated names give way, and each choice is noted', () => {
  const { fields, notes, sdl } = schemaOf(`model Subscription { id Int @id; nodeId Int }
    model Date { id Int @id }
    model Foo { id Int @id }
    model FooWhere { id Int @id }
    model StringFilter { id String @id }`);
  expect(fields('SubscriptionRecord')).toEqual(['nodeId', 'id', 'nodeId_']);
  expect(sdl).toMatch(/foos\(where: FooWhere_,[^]*id: StringFilter_/);
  expect(notes).toEqual(
    expect.arrayContaining([
      'The type for Date is DateRecord, because Date is reserved.',
      'The Where type of Foo is FooWhere_, because FooWhere is taken.',
    ]),
  );
});

test('each collection gets the mutations that can work on it', () => {
  const { fields, sdl } = schemaOf(`${joined('Foo', 'Bar', 'Link')}
    model Parent { id Int @id; kids Kid[]; pets Pet[] }
    model Kid { id Int @id; parentId Int; parent Parent @relation(fields: [parentId], references: [id]) }
    model Pet { id Int @id; parentId Int?; parent Parent? @relation(fields: [parentId], references: [id]) }`);
  expect(fields('Mutation').filter((name) => /(To|From|In|Of)(Foo|Parent)$/.test(name))).toEqual(
    'addBarToFoo removeBarFromFoo setBarsOfFoo addKidToParent addPetToParent removePetFromParent setPetsOfParent'.split(
      ' ',
    ),
  );
  expect(sdl).not.toContain('type Link ');
});

test('short names cover every operation, and a clash stops the start', () => {
  const models = joined('Foo', 'Bar', 'Link', {
    extra: 'position Int; note String?',
    doc: '/// @gql.shortNames @gql.orderColumn(position)',
  });
  expect(schemaOf(models).fields('Mutation')).toEqual(
    expect.arrayContaining(['addBar', 'removeBar', 'updateBarEdge', 'moveBar', 'setBars', 'addFooToBar']),
  );
  const rival = 'model Baz { id Int @id; /// @gql.shortNames\n bars Qux[] }\nmodel Qux { id Int @id; bazs Baz[] }';
  expect(() => schemaOf(models + rival)).toThrow(
    /schema.prisma:\d+: @gql.shortNames gives Foo.links the mutation addBar/,
  );
});

test('comments become descriptions, without our annotations and with those of other tools', () => {
  const { sdl } = schemaOf(
    '/// A thing. @gql.readOnly\n/// @zod.strict() me@gql.dev\nmodel Thing { id Int @id /// The key.\n}',
  );
  expect(sdl).toContain('"""\nA thing.\n@zod.strict() me@gql.dev\n"""\ntype Thing');
  expect(sdl).toContain('"""The key."""\n  id: Int!');
  expect(sdl).not.toContain('Mutation');
});

test('no valid schema fails for a name, and the order of models changes nothing', () => {
  const modelName = fc.constantFrom(
    ...'Foo foo foos Foos FooConnection FooBars FooBarsEdge Bar bar_ Query Node node PageInfo ID Mutation Edge Data Series Größe 用户 a A1 SortOrder CreateFooPayload Index Count'.split(
      ' ',
    ),
  );
  const fieldName = fc.constantFrom(
    ...'node nodeId node_id cursor edge edges foo foos Foo bar bars data and Or before größe 名 a_1 a1 constructor toString set'.split(
      ' ',
    ),
  );
  const fields = fc.uniqueArray(fieldName, { minLength: 10, maxLength: 10 });
  const property = fc.property(
    fc.uniqueArray(modelName, { minLength: 4, maxLength: 4, selector: (name) => name.toLowerCase() }),
    fields,
    fields,
    ([a, b, link, kind], f, g) => {
      const blocks = [
        `model ${a} { id Int @id; ${f[0]} ${kind}?; ${f[1]} ${link}[]; ${f[2]} ${b}[]; ${f[3]} String?; ${f[4]} ${a}[] @relation("s"); ${f[5]} ${a}[] @relation("s") }`,
        `model ${b} { id Int @id; ${g[0]} Int?; ${g[1]} ${link}[]; ${g[2]} ${a}? @relation(fields: [${g[0]}], references: [id]) }`,
        `model ${link} { x Int; y Int; ${f[6]} Int?; ${f[7]} Int?; ${f[8]} ${a} @relation(fields: [x], references: [id]); ${f[9]} ${b} @relation(fields: [y], references: [id]); @@id([x, y]) }`,
        `enum ${kind} { true; null; ä; a }`,
      ];
      expect(schemaOf(blocks.toReversed().join('\n')).sdl).toBe(schemaOf(blocks.join('\n')).sdl);
    },
  );
  fc.assert(property, { seed: 51, numRuns: 150 });
});

test('an optional relation over a required column cannot be removed', () => {
  const { fields } = schemaOf(
    'model A { id Int @id; bs B[] }\nmodel B { id Int @id; aId Int; a A? @relation(fields: [aId], references: [id]) }',
  );
  expect(fields('Mutation').filter((name) => /(To|From|Of)A$/.test(name))).toEqual(['addBToA']);
});

test('a partial unique index is not a key', () => {
  const { fields } = schemaOf(`generator client { provider = "prisma-client"; previewFeatures = ["partialIndexes"] }
    model User { id Int @id; live Boolean; code Int @unique; nick String @unique(where: raw("live")); email String; @@unique([email], where: raw("live")) }`);
  expect(fields('UserKey')).toEqual(['id', 'code']);
});
