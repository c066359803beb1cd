import { expect, test } from 'vitest';
import { answerFacts } from '../../src/tools/cache/answer-facts.js';
import type { Json } from '../support/api.js';
import { modelOf } from '../support/files.js';

const model = modelOf(`enum Role { OWNER; GUEST }
model Team { id Int @id; open Boolean; docs Doc[] }
model Doc { id Int @id; org Int; draft Boolean; teamId Int; team Team @relation(fields: [teamId], references: [id]) }`);
const doc = model.tables.find(({ name }) => name === 'Doc')!;
const roles = { owner: ['OWN', 'ER'].join('') };
const READER = ['read', 'er'].join('');
const isReader = ({ role }: Json) => role === 'reader';
function ancestry({ org }: Json) {
  const ids = [];
  for (let own = org; own; own = own.parent) ids.push(own.id);
  return { org: { in: ids } };
}

test.each<[string, (caller: Json) => unknown, string]>([
  ['a column', ({ org }) => ({ org }), 'Doc.org'],
  ['a relation', () => ({ team: { open: true } }), 'Doc.teamId Team.- Team.open'],
  ['no row at all', ({ isAdmin }) => isAdmin, ''],
  ['a branch after a flag', ({ isAdmin, org }) => isAdmin || { org }, 'Doc.org'],
  ['a branch on a text', ({ plan, org }) => (plan === 'pro' ? { draft: false } : { org }), 'Doc.draft Doc.org'],
  ['a branch on an enum', ({ user }) => (user.role === roles.owner ? { draft: true } : false), 'Doc.draft'],
  [
    'a branch on a list',
    ({ scopes, org }) => (scopes.includes('all') ? { org } : { draft: false }),
    'Doc.draft Doc.org',
  ],
  ['a test of a type', ({ org }) => typeof org === 'number' && { org }, 'Doc.org'],
  ['a part for each item', ({ orgs }) => ({ OR: orgs.map(({ id }: Json) => ({ org: id })) }), 'Doc.org'],
  ['a branch on a number', ({ level }) => level > 1 && level < 5 && { draft: false }, 'Doc.draft'],
  [
    'two tests of one list',
    ({ scopes }) => (scopes.includes('a') ? true : scopes.includes('b') ? { draft: false } : false),
    'Doc.draft',
  ],
  ['a branch on a constant', ({ role }) => role === READER && { draft: false }, '*.*'],
  ['a further branch on a constant', ({ role }) => role === 'admin' || (role === READER && { draft: false }), '*.*'],
  ['a branch in a helper', (caller) => isReader(caller) && { draft: false }, '*.*'],
  ['a walk along a chain', ancestry, '*.*'],
  ['a filter from the context under any name', ({ visible }) => visible, '*.*'],
  ['a filter from the context', ({ docFilter }) => docFilter, '*.*'],
  ['a part from the context', ({ teams }) => ({ team: teams }), '*.*'],
  ['a spread of the context', ({ own }) => ({ ...own, draft: false }), '*.*'],
  ['an async function', async ({ org }) => ({ org }), '*.*'],
  ['a function that always throws', () => JSON.parse('{'), '*.*'],
])('what a rule tests is found for %s', (_, rule, expected) => {
  const found = answerFacts(model, doc, rule).flatMap(({ table, facts }) => facts.map((fact) => `${table}.${fact}`));
  expect(found.sort().join(' ')).toBe(expected);
});
