import { ascii, isGraphqlName, pascal, singular } from '../../model/naming/words.js';
import { isIgnoredField, storedName } from '../../model/parse/outline.js';
import { annotationsOn, type FieldSketch, isAnnotated, type ModelSketch } from '../../model/parse/sketch.js';
import type { Evidence } from './evidence.js';
import { above, type Sign } from './sign.js';

const MAPPINGS = ['enum', 'boolean', 'flags', 'largeObject', 'softDelete', 'hidden'];
const FLAGS = [
  ['Y', 'N'],
  ['T', 'F'],
  ['y', 'n'],
] as const;
const BUILT_IN = [
  'String',
  'Boolean',
  'Int',
  'Float',
  'Decimal',
  'Date',
  'Json',
  'Byte',
  'Node',
  'Query',
  'Mutation',
  'Subscription',
];
/** More kinds than this in a column are taken for data. */
const MOST_KINDS = 50;

/** The lines of an enum for stored values. A value that is no name gets one, with `@map`. */
function enumLines(values: readonly string[], taken: string[] = []): string[] {
  return values.map((value) => {
    const isName = /^[A-Za-z]/.test(value) && isGraphqlName(value) && !/^(true|false|null)$/.test(value);
    let name = isName
      ? value
      : ascii(value.replace(/[^\p{L}\p{N}]+/gu, '_'))
          .toUpperCase()
          .replace(/^(?![A-Z])_?/, 'V_');
    while (taken.includes(name) || (!isName && values.includes(name))) name += '_';
    taken.push(name);
    return name === value ? name : `${name} @map(${JSON.stringify(value)})`;
  });
}

/** Finds what columns hold. Columns that allow the same values share one enum. */
export class ColumnSigns {
  readonly #enums = new Map<string, NonNullable<Sign['newEnum']>>();

  constructor(readonly evidence: Evidence) {}

  #freeName(model: ModelSketch, { name }: FieldSketch): string {
    const { models, enums } = this.evidence;
    const taken = [...models, ...enums, ...this.#enums.values()]
      .map((own) => singular(pascal(own.name)))
      .concat(BUILT_IN);
    const [owner, own] = [singular(pascal(model.name)), /^dtype$/i.test(name) ? 'Kind' : singular(pascal(name))];
    let wanted = owner.endsWith(own) ? own : owner + own;
    while (taken.includes(wanted)) wanted += 'Value';
    return wanted;
  }

  #enumFor(
    model: ModelSketch,
    field: FieldSketch,
    values: readonly string[],
  ): Pick<Sign, 'newEnum'> & { name: string } {
    const lines = enumLines(values);
    const id = (list: readonly string[]): string =>
      list
        .map((line) => line.replace(/\s+/g, ' '))
        .sort()
        .join();
    const known = this.evidence.enums.find(({ members }) => id(members.map(({ code }) => code)) === id(lines));
    if (known) return { name: known.name };
    const newEnum = this.#enums.get(id(lines)) ?? { name: this.#freeName(model, field), lines };
    this.#enums.set(id(lines), newEnum);
    return { name: newEnum.name, newEnum };
  }

  #ofValues(model: ModelSketch, field: FieldSketch, values: readonly string[], isChecked: boolean): Sign {
    const about = { model, field, certainty: isChecked ? 'if new' : 'likely' } as const;
    const seen = `${model.name}.${field.name} ${isChecked ? 'may hold' : 'holds'} only ${values.join(', ')}.`;
    const flag = FLAGS.find((pair) => values.length === 2 && pair.every((value) => values.includes(value)));
    if (flag) {
      return { ...about, reason: seen, annotations: [above(model, field, `@gql.boolean("${flag[0]}", "${flag[1]}")`)] };
    }
    const { name, newEnum } = this.#enumFor(model, field, values);
    const text = `@gql.enum(${name})${/^dtype$/i.test(field.dbName) ? ' @gql.discriminator' : ''}`;
    return { ...about, reason: seen, newEnum, annotations: [above(model, field, text)] };
  }

  /** A value that its enum lacks would fail every read of its row. */
  #ofNewValues(model: ModelSketch, field: FieldSketch, values: readonly string[]): Sign[] {
    const flag = annotationsOn(field.member).find((own) => own.name === 'boolean')?.args;
    const others = values.filter((value) => flag && !flag.includes(value));
    if (others.length > 0) {
      const reason = `${model.name}.${field.name} may now hold ${others.join(', ')}, which its @gql.boolean cannot read. Make it an enum.`;
      return [{ model, field, reason, certainty: 'likely' }];
    }
    const name = annotationsOn(field.member).find((own) => own.name === 'enum')?.args[0];
    const block = this.evidence.enums.find((own) => own.name === name);
    const stored = block?.members.map(storedName);
    const missing = values.filter((value) => !stored?.includes(value));
    if (!block || missing.length === 0) return [];
    const lines = enumLines(
      missing,
      block.members.map((member) => member.name),
    );
    const reason = `${model.name}.${field.name} may now hold ${missing.join(', ')}.`;
    return [{ model, field, reason, certainty: 'always', newValues: { block, lines } }];
  }

  async #ofText(model: ModelSketch, field: FieldSketch, values: string[] | undefined): Promise<Sign[]> {
    const { evidence } = this;
    if (isAnnotated(field.member, ...MAPPINGS)) return this.#ofNewValues(model, field, values ?? []);
    if (values) return [this.#ofValues(model, field, values, true)];
    if (!/^dtype$/i.test(field.dbName)) return [];
    const [column] = evidence.columns(model, [field.name]);
    const rows = await evidence.rows(
      `SELECT DISTINCT ${column} AS c0 FROM ${evidence.table(model)} WHERE ${column} IS NOT NULL ORDER BY 1 LIMIT ${MOST_KINDS + 1}`,
    );
    if (!rows || rows.length > MOST_KINDS) return [];
    if (rows.length > 0) return [this.#ofValues(model, field, rows.flat().map(String), false)];
    const reason = `${model.name}.${field.name} tells subclasses apart. Declare an enum of their names, and name it here.`;
    return [
      {
        model,
        field,
        reason,
        certainty: 'likely',
        annotations: [above(model, field, '@gql.enum(…) @gql.discriminator')],
      },
    ];
  }

  async of(model: ModelSketch, field: FieldSketch): Promise<Sign[]> {
    const { name, dbName, type, member, isList } = field;
    if (isList || isIgnoredField(member) || model.parents.some(({ fields }) => fields.includes(name))) {
      return [];
    }
    const allowed = this.evidence.constraints
      .get(model)
      ?.find(({ column }) => column.toLowerCase() === dbName.toLowerCase());
    const sign = (certainty: Sign['certainty'], seen: string, text: string): Sign[] => [
      { model, field, certainty, reason: `${model.name}.${name} ${seen}`, annotations: [above(model, field, text)] },
    ];
    if (type === 'String') return this.#ofText(model, field, allowed?.values);
    if (isAnnotated(member, ...MAPPINGS, 'version')) return [];
    if (/@db\.Oid\b/.test(member.code)) {
      return sign(
        'if new',
        'is a large object, served as bytes. If it holds text, add (text) to the annotation.',
        '@gql.largeObject',
      );
    }
    if (type === 'Int' && allowed?.highest && allowed.highest < MOST_KINDS) {
      return sign(
        'likely',
        `may hold the ordinal of an enum value. If so, declare an enum with its ${allowed.highest + 1} values in order, and name it here.`,
        '@gql.enum(…)',
      );
    }
    const isMark = type === 'Boolean' || (type === 'DateTime' && field.isOptional);
    if (isMark && /^(is_?)?deleted(_?(at|on))?$/i.test(dbName)) {
      return sign(
        'likely',
        'may mark deleted rows. Without the annotation, those rows are served, and a delete is permanent.',
        '@gql.softDelete',
      );
    }
    if (['Int', 'BigInt'].includes(type) && /^(version|optlock)$/i.test(dbName) && !model.id.includes(name)) {
      return sign(
        'likely',
        'may be a @Version. Without the annotation, Hibernate does not notice an update that Edgewright makes.',
        '@gql.version',
      );
    }
    return [];
  }
}
