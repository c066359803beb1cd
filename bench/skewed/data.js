// A help desk in which one space has a third of the tickets and half of the people. Every other space has 20 tickets
// and two members, whatever the size, so the answers of the requests are as large at one size as at another.

/** A member of two small spaces, who also sees the three public ones: 100 tickets in all. */
export const SMALL_USER = 61;
/** A member of the huge space. */
export const BIG_USER = 2;
export const HUGE_SPACE = 1;

const DIALECTS = {
  postgresql: {
    state: 'state',
    time: 'timestamp(3)',
    upTo: (count) => `generate_series(1, ${count}) AS seq`,
    asState: (text) => `(${text})::state`,
    minutesLater: "timestamp '2024-01-01' + seq * interval '1 minute'",
  },
  mysql: {
    state: "enum('OPEN', 'STARTED', 'CLOSED')",
    time: 'datetime(3)',
    upTo: (count) => `seq_1_to_${count}`,
    asState: (text) => text,
    minutesLater: "timestamp '2024-01-01 00:00:00' + interval seq minute",
  },
};

const INDEXES = {
  spaces: ['is_public', 'name, id'],
  memberships: ['person_id, space_id'],
  tickets: [
    'space_id, id',
    'space_id, created_at, id',
    'owner_id, id',
    'created_at, id',
    'due_at, id',
    'priority, id',
    'state, id',
  ],
  replies: ['ticket_id, id'],
  taggings: ['tag_id, ticket_id'],
  stages: ['space_id, position'],
};

/** The statements that make and fill the tables. `size` is the number of tickets, and a multiple of 300. */
export function skewedData(provider, size) {
  const { state, time, upTo, asState, minutesLater } = DIALECTS[provider];
  const [smallSpaces, people] = [size / 30, size / 10];
  const space = `CASE WHEN seq % 3 = 0 THEN ${HUGE_SPACE} ELSE 2 + CAST(seq - FLOOR(seq / 3) AS int) % ${smallSpaces} END`;
  const drawnState = "CASE seq % 7 WHEN 0 THEN 'OPEN' WHEN 1 THEN 'STARTED' ELSE 'CLOSED' END";
  return [
    ...(provider === 'postgresql' ? ["CREATE TYPE state AS ENUM ('OPEN', 'STARTED', 'CLOSED')"] : []),
    'CREATE TABLE people (id int PRIMARY KEY, email varchar(191) NOT NULL UNIQUE)',
    'CREATE TABLE spaces (id int PRIMARY KEY, name varchar(191) NOT NULL, is_public boolean NOT NULL)',
    'CREATE TABLE memberships (space_id int, person_id int, PRIMARY KEY (space_id, person_id))',
    `CREATE TABLE tickets (id int PRIMARY KEY, title varchar(191) NOT NULL, state ${state} NOT NULL, priority int NOT NULL,
      created_at ${time} NOT NULL, due_at ${time}, space_id int NOT NULL, owner_id int NOT NULL)`,
    'CREATE TABLE replies (id int PRIMARY KEY, ticket_id int NOT NULL)',
    'CREATE TABLE tags (id int PRIMARY KEY)',
    'CREATE TABLE taggings (ticket_id int, tag_id int, PRIMARY KEY (ticket_id, tag_id))',
    'CREATE TABLE stages (id int PRIMARY KEY, position int NOT NULL, space_id int NOT NULL)',

    `INSERT INTO people SELECT seq, CONCAT(seq, '@example.test') FROM ${upTo(people)}`,
    `INSERT INTO spaces SELECT seq, CONCAT(CASE seq WHEN ${HUGE_SPACE} THEN 'm' WHEN 2 THEN 'l' ELSE CHR(97 + seq % 2 * 25) END, seq), seq IN (7, 8, 9) FROM ${upTo(smallSpaces + 1)}`,
    `INSERT INTO memberships SELECT ${HUGE_SPACE}, seq * 2 FROM ${upTo(people / 2)}`,
    `INSERT INTO memberships SELECT seq + 1, seq * 2 + 1 FROM ${upTo(smallSpaces)}`,
    `INSERT INTO memberships SELECT seq + 1, seq * 2 + 3 FROM ${upTo(smallSpaces)}`,
    `INSERT INTO tickets SELECT seq, CONCAT('Ticket ', seq), ${asState(drawnState)}, seq % 5, ${minutesLater},
      CASE WHEN seq % 2 = 0 THEN ${minutesLater} END, ${space}, 1 + seq % ${people} FROM ${upTo(size)}`,
    `INSERT INTO replies SELECT seq, seq FROM ${upTo(size)}`,
    `INSERT INTO tags SELECT seq FROM ${upTo(size / 100)}`,
    `INSERT INTO taggings SELECT seq, CASE WHEN seq % 2 = 0 THEN 1 ELSE 1 + seq % ${size / 100} END FROM ${upTo(size / 2)}`,
    `INSERT INTO stages SELECT seq, seq - 1, ${HUGE_SPACE} FROM ${upTo(size / 3)}`,

    ...Object.entries(INDEXES).flatMap(([table, indexes]) =>
      indexes.map((columns, i) => `CREATE INDEX ${table}_${i} ON ${table} (${columns})`),
    ),
    provider === 'postgresql' ? 'VACUUM ANALYZE' : `ANALYZE TABLE people, tags, ${Object.keys(INDEXES).join(', ')}`,
  ];
}
