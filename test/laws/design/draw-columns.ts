import { range } from '../../support/api.js';
import type { Dice } from '../dice.js';
import { differ, type Difference } from '../exceptions.js';
import { type Column, ENUMS, GROUP, type Note, type Provider, RENAMED, VETO } from './design.js';

/** What a design is drawn with, and for. It must mean the same on each of the providers. */
export interface Drawing {
  dice: Dice;
  providers: Provider[];
}

export const agreeOn = ({ providers }: Drawing, difference: Difference) => !differ(providers, difference);
export const onlyOn = ({ providers }: Drawing, ...allowed: Provider[]) =>
  providers.every((provider) => allowed.includes(provider));

export const column = (name: string, type: string, pool: Column['pool'], more: Partial<Column> = {}): Column => ({
  name,
  type,
  pool,
  notes: [],
  ...more,
});

const LETTERS = [...'abcdefghijkl'];
const CAPITALS = LETTERS.map((letter) => letter.toUpperCase());
const NUMBERS = range(12);
const second = (n: number, fraction = '000') => `2001-02-03T04:05:${String(n).padStart(2, '0')}.${fraction}Z`;
export const OLD_TIMES = [second(1), second(2)];

/** Text that is unique, or a key. */
function keyText(drawing: Drawing, name: string): Column {
  if (onlyOn(drawing, 'postgresql', 'mysql') && drawing.dice.chance(60)) {
    return column(name, 'String', LETTERS, { native: 'Citext', caseless: true, aliases: CAPITALS });
  }
  const caseless = onlyOn(drawing, 'mysql');
  return column(name, 'String', LETTERS, { caseless, aliases: agreeOn(drawing, 'case') ? CAPITALS : undefined });
}

export function drawId(drawing: Drawing, onlyInt = false): Column {
  const int = (more?: Partial<Column>) => () => column('id', 'Int', NUMBERS, more);
  const rounds = agreeOn(drawing, 'rounding');
  const others = onlyInt ? 0 : 1;
  return drawing.dice.weighted([
    [6, int()],
    [5, int({ madeBy: 'autoincrement' })],
    [onlyOn(drawing, 'postgresql', 'mysql') ? 1 : 0, int({ madeBy: 'sequence' })],
    [others, () => column('id', 'BigInt', NUMBERS)],
    [others * 3, () => keyText(drawing, 'id')],
    [others * 2, () => column('id', 'String', LETTERS, { madeBy: 'cuid' })],
    [
      others * 3,
      () =>
        column(
          'id',
          'DateTime',
          NUMBERS.map((n) => second(n)),
          { native: 'Timestamp(0)', aliases: rounds ? NUMBERS.map((n) => second(n, '600')) : undefined },
        ),
    ],
    [
      others,
      () =>
        column('id', 'Decimal', NUMBERS, {
          native: 'Decimal(6, 1)',
          aliases: rounds ? NUMBERS.map((n) => n + 0.04) : undefined,
        }),
    ],
  ])();
}

export function drawMark({ dice }: Drawing): Column {
  const notes: Note[] = [['softDelete']];
  return dice.pick([
    column('gone', 'DateTime', OLD_TIMES, { optional: true, notes }),
    column('gone', 'DateTime', OLD_TIMES, { optional: true, notes, native: 'Timestamp(0)' }),
    column('gone', 'Boolean', [true], { default: false, notes }),
  ]);
}

function drawTitle({ dice }: Drawing): Column {
  const title = column('title', 'String', ['ash', 'elm', 'oak', 'ash', 'elm', 'oak', VETO]);
  Object.assign(title, dice.pick([{}, {}, { optional: true }, { default: 'ash' }]));
  if (dice.chance(25)) Object.assign(title, { notes: [['length', 'min: 2', 'max: 5']], invalid: ['x', 'sycamore'] });
  else if (dice.chance(20)) Object.assign(title, { notes: [['pattern', '"^[a-z]+$"']], invalid: ['no 1'] });
  return title;
}

function drawScore({ dice }: Drawing): Column {
  const score = column('score', 'Int', [0, 1, 2, 3, 5], dice.pick([{ default: 0 }, { optional: true }]));
  return dice.chance(35) ? { ...score, notes: [['range', 'min: 0', 'max: 6']], invalid: [-2, 9] } : score;
}

function drawKinds({ dice }: Drawing): Column[] {
  const kind = column('kind', 'Kind', ENUMS.Kind, dice.chance(50) ? { default: 'DRONE' } : {});
  if (dice.chance(45)) return [kind];
  kind.notes.push(['discriminator']);
  return [kind, column('wings', 'Int', [2, 4], { optional: true, notes: [['only', 'DRONE', 'QUEEN']] })];
}

function drawGuarded({ dice }: Drawing): Column {
  const notes: Note[] = [[dice.pick(['hidden', 'readOnly', 'readOnly', 'writeOnly'])]];
  return column('badge', 'String', ['gold', 'iron', 'tin'], {
    notes,
    ...dice.pick([{ optional: true }, { default: 'tin' }]),
  });
}

const optional = (name: string, type: string, pool: Column['pool'], ...notes: Note[]) =>
  column(name, type, pool, { optional: true, notes });

/** The columns that a table may have besides its keys, each with its chance in percent. */
const FURTHER: [percent: number, draw: (drawing: Drawing) => Column | Column[]][] = [
  [75, drawTitle],
  [60, drawScore],
  [35, drawMark],
  [30, drawKinds],
  [30, drawGuarded],
  [30, () => column('version', 'Int', [0, 1], { default: 0, notes: [['version']] })],
  [15, () => column('touched', 'DateTime', OLD_TIMES, { madeBy: 'updatedAt' })],
  [8, () => column('born', 'DateTime', OLD_TIMES, { madeBy: 'now' })],
  [35, () => optional('extra', 'Json', [{ size: 1 }, { size: 2 }, ['red']])],
  [8, () => column('price', 'Decimal', [0.5, 1.25, 3], { optional: true, native: 'Decimal(8, 2)' })],
  [12, () => column('traits', 'Int', [0, 1, 3, 6], { default: 0, notes: [['flags', 'Trait']] })],
  [8, () => optional('active', 'String', ['Y', 'N'], ['boolean', '"Y"', '"N"'])],
  [8, () => optional('grade', 'Int', [0, 1, 2], ['enum', 'Kind'])],
  [6, () => optional('token', 'String', ['t1', 't2'], ['expose'])],
  [
    15,
    (drawing) =>
      onlyOn(drawing, 'postgresql')
        ? { ...optional('scan', 'Int', ['page', 'leaf'], ['largeObject', 'text']), native: 'Oid' }
        : [],
  ],
];

/** The columns that another spelling may rename, and those of them that it may embed. */
export const RENAMEABLE = ['title', 'score', 'kind', 'badge', 'extra', 'open', 'active', 'grade'];
export const spellingNote = (how: 'name' | 'embedded', name: string): Note =>
  how === 'name' ? ['name', name + RENAMED] : ['embedded', `${GROUP}.${name}`];

/** `open` is what most rules test, beside `org`. */
export function drawColumns(drawing: Drawing): Column[] {
  const { dice } = drawing;
  const columns = [
    column('open', 'Boolean', [true, true, true, true, false], { default: true }),
    ...FURTHER.flatMap(([percent, draw]) => (dice.chance(percent) ? draw(drawing) : [])),
  ];
  for (const { name, notes } of columns.filter(({ name }) => RENAMEABLE.includes(name))) {
    if (dice.chance(18)) notes.push(spellingNote(dice.pick(['name', 'embedded', 'embedded'] as const), name));
  }
  return columns;
}

export const drawCode = (drawing: Drawing) => ({ ...keyText(drawing, 'code'), optional: drawing.dice.chance(30) });
export const tenantColumn = () => column('org', 'Int', [1, 2]);
