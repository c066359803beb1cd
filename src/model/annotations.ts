import { enumOf, storedEnum } from './enums.js';
import { type Annotation, annotationError, parseComment, UnknownNameError } from './parse/annotation-syntax.js';
import type { Comment } from './parse/outline.js';
import { suggest } from './suggest.js';
import type { Column, Table } from './types.js';
import { withArticle } from './wording.js';

type Site = 'model' | 'column' | 'collection' | 'to-one relation' | 'enum' | 'nothing';

interface Spec {
  on: Site[];
  /** The allowed counts of positional arguments. */
  args?: number[] | 'some';
  /** The allowed keys; `any` takes one or more of the user's choosing, and `optional` none too. */
  named?: string[] | 'any' | 'optional';
  /** Whether all of the allowed keys may be left out. */
  optional?: boolean;
  usage?: string;
  repeats?: boolean;
}

const ANYWHERE: Site[] = ['model', 'column', 'collection', 'to-one relation'];
const RELATION: Site[] = ['collection', 'to-one relation'];
const BOUNDS = { on: ['column'], named: ['min', 'max'], usage: '(min: 1, max: 10)' } satisfies Spec;

const SPECS = {
  name: { on: [...ANYWHERE, 'enum'], args: [1], usage: '(newName)' },
  plural: { on: ['model', ...RELATION], args: [1], usage: '(people)' },
  hidden: { on: ANYWHERE },
  readOnly: { on: ANYWHERE },
  join: { on: ['model'], args: [1, 2], usage: '(relationA, relationB) or @gql.join(false)' },
  entity: { on: ['model'] },
  omit: { on: ['model', 'collection'], args: 'some', usage: '(create, update)' },
  shortNames: { on: ['model', ...RELATION] },
  orphanRemoval: { on: RELATION },
  cascade: { on: RELATION },
  orderBy: { on: ['collection'], named: 'any', usage: '(column: desc)' },
  orderColumn: {
    on: ['collection'],
    args: [1],
    named: ['from'],
    optional: true,
    usage: '(position) or @gql.orderColumn(position, from: 0)',
  },
  tree: { on: ['collection'] },
  version: { on: ['column'] },
  writeOnly: { on: ['column'] },
  expose: { on: ['column'] },
  searchable: { on: ['column'] },
  length: BOUNDS,
  range: BOUNDS,
  subset: { on: ['collection'], args: [1], named: 'any', usage: '(vertices, kind: VERTEX)', repeats: true },
  values: { on: ['collection'], args: 'some', usage: '(column)' },
  map: { on: ['collection'], args: [2], usage: '(keyColumn, valueColumn)' },
  embedded: { on: ['column'], args: [1], usage: '(info.street)' },
  flags: { on: ['column'], args: [1], usage: '(EnumName)' },
  enum: { on: ['column'], args: [1], usage: '(EnumName)' },
  sequence: {
    on: ['column'],
    args: [0, 1],
    named: ['table', 'allocationSize'],
    optional: true,
    usage: '("foo_seq") or @gql.sequence(table: "hibernate_sequence")',
  },
  largeObject: { on: ['column'], args: [0, 1], usage: ' or @gql.largeObject(text)' },
  boolean: { on: ['column'], args: [2], usage: '("Y", "N")' },
  audited: { on: ['model'], args: [1], usage: '(FooHistory)' },
  fullText: {
    on: ['model'],
    args: 'some',
    named: ['language'],
    optional: true,
    usage: '(title, body) or @gql.fullText(title, body, language: "english")',
  },
  softDelete: { on: ['column'] },
  discriminator: {
    on: ['column'],
    named: 'optional',
    usage: ', or with type names @gql.discriminator(VERTEX: Vertex)',
  },
  only: { on: ['column'], args: 'some', usage: '(VERTEX)' },
  any: {
    on: ['model'],
    args: [3],
    named: 'any',
    usage: '(item, itemType, itemId, B: Book, D: Dvd)',
    repeats: true,
  },
  pattern: { on: ['column'], args: [1], usage: '("^[a-z]+$")' },
} satisfies Record<string, Spec>;

export type AnnotationName = keyof typeof SPECS;
export const ANNOTATION_NAMES: readonly string[] = Object.keys(SPECS);
export type Annotations = readonly Annotation[];

export function annotation(on: { annotations: Annotations }, name: AnnotationName): Annotation | undefined {
  return on.annotations.find((found) => found.name === name);
}

/** The remarks that `prisma db pull` leaves for the schema's author, which are no description. */
const INTROSPECTION_REMARK =
  /^(This (table|model|view|enum) .*(additional setup for migrations|pris\.ly\/)|The underlying (table|view) does not contain a valid|We could not retrieve columns)/;

/** Reads the `///` comments of one model or field. Throws on an unknown, misplaced or malformed annotation. */
export function readDocs(docs: readonly Comment[], site: Site): { annotations: Annotations; description?: string } {
  const parsed = docs.map(parseComment);
  const annotations = parsed.flatMap((line) => line.annotations);
  for (const found of annotations) validate(found, site, annotations);
  const prose = parsed
    .filter((line) => line.prose || line.annotations.length === 0)
    .map((line) => line.prose)
    .filter((line) => !INTROSPECTION_REMARK.test(line));
  return { annotations, description: prose.join('\n').trim() || undefined };
}

function validate(found: Annotation, site: Site, siblings: Annotations): void {
  if (!Object.hasOwn(SPECS, found.name)) {
    const known = ANNOTATION_NAMES.map((name) => `@gql.${name}`);
    throw annotationError(found, `is not an annotation.${suggest(`@gql.${found.name}`, known)}`);
  }
  const spec: Spec = SPECS[found.name as AnnotationName];
  if (!spec.on.includes(site)) {
    const here = site === 'nothing' ? 'is misplaced' : `does not apply to this ${site}`;
    throw annotationError(found, `${here}. Put it on the line above ${withArticle(spec.on.join(' or '))}.`);
  }
  const { args = [0], named = [] } = spec;
  const argsFit = args === 'some' ? found.args.length > 0 : args.includes(found.args.length);
  const keysFit = typeof named === 'string' || found.named.every(([key]) => named.includes(key));
  if (
    !argsFit ||
    !keysFit ||
    (named !== 'optional' && !spec.optional && named.length > 0 && found.named.length === 0)
  ) {
    throw annotationError(found, `has the wrong arguments. Write @gql.${found.name}${spec.usage ?? ''}.`);
  }
  if (!spec.repeats && siblings.find(({ name }) => name === found.name) !== found) {
    throw annotationError(found, 'is given twice. Keep one.');
  }
}

/** Finds what an annotation's argument names, or stops with a suggestion. */
export function resolveArgument<T extends { name: string }>(
  from: Annotation,
  name: string,
  candidates: readonly T[],
  expected: string,
): T {
  const found = candidates.find((candidate) => candidate.name === name);
  if (found) return found;
  const known = candidates.map((candidate) => candidate.name);
  throw new UnknownNameError(from, `names ${name}, which is not ${expected}.`, suggest(name, known));
}

/** The annotation on the one column of a table that may have it. */
export function soleColumnWith(table: Table, name: AnnotationName): Column | undefined {
  const [first, second] = table.columns.filter((column) => annotation(column, name));
  if (second) throw annotationError(annotation(second, name)!, `is already on ${table.name}.${first!.name}. Keep one.`);
  return first;
}

/** An annotation's argument as a value of the column. */
export function literalFor(from: Annotation, column: Column, text: string): unknown {
  const values = enumOf(column);
  if (values) return storedEnum(column, resolveArgument(from, text, values.values, `a value of ${values.name}`).name);
  if (column.kind === 'String' && !column.list) return text;
  if (column.kind === 'Boolean' && /^(true|false)$/.test(text)) return text === 'true';
  if (column.kind === 'Int' && /^-?\d{1,10}$/.test(text)) return Number(text);
  if (column.kind === 'BigInt' && /^-?\d{1,19}$/.test(text)) return BigInt(text);
  throw annotationError(
    from,
    `gives ${text} for the ${column.kind} column ${column.name}. It takes text, an integer, a boolean or an enum value, to match the column.`,
  );
}
