import { expect, test } from 'vitest';
import { refuseAnswer } from '../../src/access/rule-problems.js';
import { suggest } from '../../src/model/suggest.js';
import { asSentence, counted, withArticle } from '../../src/model/wording.js';
import { modelOf } from '../support/files.js';

test('a count agrees with its noun', () => {
  expect([0, 1, '1', 2].map((count) => counted(count, 'row'))).toEqual(['0 rows', '1 row', '1 row', '2 rows']);
});

test.each([
  ...[
    'a Post',
    'a User',
    'a Unit',
    'a Url',
    'a Uuid',
    'a OneTimeCode',
    'a EuroPrice',
    'a URL',
    'a PDFFile',
    'a MEMBER',
  ],
  ...['an Order', 'an Int', 'an Upload', 'an UnreadNote', 'an HourlyRate', 'an SKU', 'an SMSLog', 'an owner'],
])('the article goes by the sound of a name: %s', (phrase) => {
  expect(withArticle(phrase.replace(/^an? /, ''))).toBe(phrase);
});

test('an annotation error has the right article', () => {
  expect(() => modelOf('model Foo {\n/// @gql.length(max: 1)\nid Int @id\n}')).toThrow('apply to an Int column');
});

test('a sentence ends once', () => {
  expect(['It failed', 'It failed.', 'Did it?'].map(asSentence)).toEqual(['It failed.', 'It failed.', 'Did it?']);
  const at = { path: 'access.Post.read.creatorID', negated: false };
  expect(() => refuseAnswer(at, `is not a field of Post.${suggest('creatorID', ['creatorId'])}`)).toThrow(
    'Did you mean creatorId? The rule therefore allows nothing.',
  );
});
