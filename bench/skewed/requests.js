import { BIG_USER, HUGE_SPACE, SMALL_USER } from './data.js';

// Each request is a caller and a document. A document may be a function of the size, the run from 0, and `ask`.

const IDS = '{ nodes { id } }';
const NEWEST = 'first: 20, orderBy: [{createdAt: DESC}]';
const tickets = (args) => `{ tickets(${args}) ${IDS} }`;
const inHugeSpace = (field) => `{ space(id: ${HUGE_SPACE}) { ${field} } }`;

/** The page next to a ticket of the huge space that lies halfway through the table. An odd one has no due date. */
const fromMiddle =
  (order, side, { isOdd, wrap = (field) => `{ ${field} }` } = {}) =>
  async ({ size, ask }) => {
    const id = size / 2 + (isOdd ? 3 : 0);
    const found = await ask(
      `{ tickets(orderBy: [${order}], where: {id: {equals: ${id}}}) { pageInfo { endCursor } } }`,
    );
    const page = `${side === 'after' ? 'first' : 'last'}: 20, ${side}: "${found.tickets.pageInfo.endCursor}"`;
    return wrap(`tickets(orderBy: [${order}], ${page}) ${IDS}`);
  };

const REQUESTS = {
  'Small user: the newest': [SMALL_USER, tickets(NEWEST)],
  'Small user: count and groups': [
    SMALL_USER,
    '{ tickets { totalCount groups(by: [state]) { aggregate { count } } } }',
  ],
  'Small user: spaces': [SMALL_USER, `{ spaces(first: 20) ${IDS} }`],
  'Small user: replies, two relations from the rule': [SMALL_USER, `{ replies(last: 20) ${IDS} }`],
  'Small user: a column with a read rule': [
    SMALL_USER,
    `{ people(where: {email: {equals: "${SMALL_USER}@example.test"}}) ${IDS} }`,
  ],
  'Small user: a bulk update': [
    SMALL_USER,
    ({ run }) => `mutation { updateTickets(where: {priority: {gte: 1}}, data: {title: "Run ${run}"}) { count } }`,
  ],
  'Big user: the newest': [BIG_USER, tickets(NEWEST)],
  'Big user: a nullable column, descending': [BIG_USER, tickets('first: 20, orderBy: [{dueAt: DESC_NULLS_LAST}]')],
  'Big user: replies': [BIG_USER, `{ replies(last: 20) ${IDS} }`],

  'The newest': [0, tickets(NEWEST)],
  'The newest since a date': [0, tickets(`${NEWEST}, where: {createdAt: {gt: "2024-01-02T00:00:00Z"}}`)],
  'Descending, with many ties': [0, tickets('first: 20, orderBy: [{priority: DESC}]')],
  'The last page of an enum': [0, tickets('last: 20, orderBy: [{state: DESC}]')],
  'A nullable column': [0, tickets('first: 20, orderBy: [{dueAt: ASC}]')],
  'Descending, nulls last': [0, tickets('first: 20, orderBy: [{dueAt: DESC_NULLS_LAST}]')],
  'A cursor among ties': [0, fromMiddle('{priority: DESC}', 'after')],
  'A cursor in an enum, backward': [0, fromMiddle('{state: ASC}', 'before')],
  'A cursor on a nullable column': [0, fromMiddle('{dueAt: ASC}', 'after')],
  'A cursor among nulls, backward': [0, fromMiddle('{dueAt: ASC}', 'before', { isOdd: true })],
  'Order through a relation': [0, tickets('first: 20, orderBy: [{space: {name: ASC}}]')],

  'Huge parent: a filter': [0, inHugeSpace(`tickets(first: 20, where: {title: {endsWith: "2"}}) ${IDS}`)],
  'Huge parent: a cursor, newest first': [0, fromMiddle('{createdAt: DESC}', 'after', { wrap: inHugeSpace })],
  'Huge parent: the greatest time': [0, inHugeSpace('tickets { aggregate { max { createdAt } } }')],
  'Two parents, one huge': [0, `{ spaces(first: 2) { nodes { tickets(${NEWEST}) ${IDS} } } }`],
  'Twenty parents, one huge': [0, `{ spaces(first: 20) { nodes { tickets(${NEWEST}) ${IDS} } } }`],
  'Twenty parents, a filter with an index': [
    0,
    `{ spaces(first: 20) { nodes { tickets(${NEWEST}, where: {ownerId: {equals: 9}}) ${IDS} } } }`,
  ],

  'A search for a rare word': [0, `{ tickets(search: "12345") { totalCount nodes { id } } }`],
  'Big user: a search for a rare word': [BIG_USER, tickets('search: "ticket 12345"')],

  '`in` under `OR`': [0, tickets('where: {OR: [{id: {in: [5000, 5001]}}, {ownerId: {equals: 9}}]}')],
  'A count in a filter': [0, `{ spaces(first: 20, where: {tickets: {count: {gte: 2}}}) ${IDS} }`],
  'Remove a much used tag': [
    0,
    ({ run }) => `mutation { removeTagFromTicket(ticket: {id: ${2 + 2 * run}}, tag: {id: 1}) { orphansDeleted } }`,
  ],
  'Swap two in a dense list': [
    0,
    ({ run }) =>
      `mutation { moveStageInSpace(space: {id: ${HUGE_SPACE}}, stage: {id: ${900 + 2 * run}}, after: {id: ${901 + 2 * run}}) { __typename } }`,
  ],
  'Delete near the end of a dense list': [
    0,
    ({ size, run }) => `mutation { deleteStage(stage: {id: ${size / 3 - 10 - run}}) { deleted } }`,
  ],
};

/** MariaDB has no index on an expression. */
const BY_COMPUTED_FIELD = {
  'A filter on a computed field': [0, tickets('where: {lowerTitle: {equals: "ticket 12345"}}')],
  'An order by a computed field': [0, tickets('first: 20, orderBy: [{lowerTitle: DESC}]')],
  'A cursor on a computed field': [0, fromMiddle('{lowerTitle: ASC}', 'after')],
  'Big user: a filter on a computed field': [BIG_USER, tickets('where: {lowerTitle: {equals: "ticket 12345"}}')],
  'Big user: an order by a computed field': [BIG_USER, tickets('first: 20, orderBy: [{lowerTitle: ASC}]')],
};

export const requestsFor = (provider) => ({ ...REQUESTS, ...(provider === 'postgresql' && BY_COMPUTED_FIELD) });
