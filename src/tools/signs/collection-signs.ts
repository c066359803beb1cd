import { camel, plural, wordsOf } from '../../model/naming/words.js';
import { type FieldSketch, isAnnotated, type ModelSketch, namesAfter, oppositeOf } from '../../model/parse/sketch.js';
import { counted } from '../../model/wording.js';
import type { Evidence } from './evidence.js';
import { above, type Sign } from './sign.js';

// The tables in which Hibernate keeps a collection. Its default names leave no doubt, and other names make a sign likely.

const isPosition = ({ type, dbName }: FieldSketch): boolean =>
  type === 'Int' && /(order|idx|index|position)$/i.test(dbName);
const namesOf = (fields: readonly FieldSketch[]): string[] => fields.map(({ name }) => name);

/** The columns that are in no foreign key. */
function ownColumns({ columns, parents }: ModelSketch): FieldSketch[] {
  return columns.filter(({ name }) => !parents.some(({ fields }) => fields.includes(name)));
}

/** Hibernate names the table after its owner and then the collection, as in `Agenda_lines`. This gives `lines`. */
function collectionName({ dbName }: ModelSketch, owner: ModelSketch): string | undefined {
  const prefix = `${owner.dbName.toLowerCase()}_`;
  return dbName.toLowerCase().startsWith(prefix) ? camel(dbName.slice(prefix.length)) : undefined;
}

/** The annotations for a table with one parent, if its key is that of a bag, a set, a list or a map. */
async function elementsAs(evidence: Evidence, model: ModelSketch, parent: FieldSketch): Promise<string | undefined> {
  const own = ownColumns(model);
  const inKey = own.filter(({ name }) => model.id.includes(name));
  const rest = own.filter((column) => !inKey.includes(column));
  const values = (columns: readonly FieldSketch[]): string => `@gql.values(${namesOf(columns).join(', ')})`;
  if (model.id.length === 0) return model.isIgnored && own.length > 0 ? values(own) : undefined;
  const [key, second] = inKey;
  if (!key || model.isIgnored || !parent.fields.every((name) => model.id.includes(name))) return undefined;
  if (rest.length === 0) return values(inKey);
  if (second) return undefined;
  if (!isPosition(key)) return rest.length === 1 ? `@gql.map(${key.name}, ${namesOf(rest).join()})` : undefined;
  const from = (await evidence.numbering(model, parent.fields, key.name))?.from ?? 0;
  return `${values(rest)} @gql.orderColumn(${key.name}, from: ${from})`;
}

async function elementSigns(evidence: Evidence, model: ModelSketch, parent: FieldSketch): Promise<Sign[]> {
  const [owner, list] = [parent.target, oppositeOf(model, parent)];
  if (!owner || owner.isIgnored || !list?.isList || isAnnotated(list.member, 'values', 'map', 'hidden')) return [];
  const text = await elementsAs(evidence, model, parent);
  if (!text) return [];
  const name = collectionName(model, owner);
  const isFree = ![...owner.columns, ...owner.relations].some((field) => camel(field.name) === name);
  const renaming =
    name && isFree && list.name === model.name && !isAnnotated(list.member, 'name') ? `@gql.name(${name}) ` : '';
  const isMapWithOtherName = text.startsWith('@gql.map') && !/_key, /i.test(text);
  return [
    {
      model,
      reason: `${model.name} holds values of ${owner.name}${model.isIgnored ? ', and has no key' : ''}.`,
      certainty: name && !isMapWithOtherName ? 'if new' : 'likely',
      annotations: [above(owner, list, renaming + text)],
    },
  ];
}

async function keylessLinkSigns(evidence: Evidence, model: ModelSketch): Promise<Sign[]> {
  const id = [...new Set(model.parents.flatMap(({ fields }) => fields))];
  const repeats = await evidence.repeats(model, id);
  if (repeats === undefined || model.parents.some(({ isOptional }) => isOptional)) return [];
  const reason = repeats
    ? `${model.name} has ${counted(repeats, 'repeated pair')}. With an @@id on them, a page may skip a repeat, and a removal deletes them all.`
    : `${model.name} is a link table with no key, and has no repeated pairs.`;
  return [{ model, reason, id, certainty: repeats || ownColumns(model).length > 0 ? 'likely' : 'if new' }];
}

/** A table with two parents and nothing of its own, which its key does not show to be a join. */
async function linkSigns(evidence: Evidence, model: ModelSketch): Promise<Sign[]> {
  const { parents, id, block } = model;
  if (model.isIgnored) return id.length === 0 ? keylessLinkSigns(evidence, model) : [];
  const ends = parents.flatMap(({ fields }) => fields);
  const pairIsKey = ends.every((name) => id.includes(name)) && id.length === new Set(ends).size;
  const isUnique = block.members.some(
    ({ name, code }) => name === '@@unique' && ends.every((end) => namesAfter('', code).includes(end)),
  );
  const isKnown = (pairIsKey || isUnique) && !parents.some(({ isOptional }) => isOptional);
  const hasContent = ownColumns(model).some((column) => !id.includes(column.name) && !isPosition(column));
  const keyIsOneEnd = parents.some(({ fields }) => fields.join() === id.join());
  if (isKnown || hasContent || isAnnotated(block, 'join', 'hidden')) return [];
  if (parents.some((parent) => isAnnotated(oppositeOf(model, parent)?.member ?? block, 'values', 'map'))) return [];
  return [
    {
      model,
      reason: `${model.name} only links ${parents.map(({ type }) => type).join(' and ')}.`,
      certainty: keyIsOneEnd ? 'likely' : 'if new',
      annotations: [above(model, undefined, `@gql.join(${namesOf(parents).join(', ')})`)],
    },
  ];
}

/** Hibernate's name for the column is the collection's and then `_ORDER`. */
function isDefaultName(model: ModelSketch, parent: FieldSketch, { dbName }: FieldSketch): boolean {
  const stem = /^(.+)_order$/i.exec(dbName)?.[1]?.toLowerCase();
  const others = model.parents.filter((other) => other !== parent).flatMap(({ fields }) => fields);
  const ofModel = plural(wordsOf(model.name).join('_')).toLowerCase();
  return (
    !!stem &&
    (others.some((name) => name.toLowerCase().startsWith(`${stem}_`)) ||
      (model.parents.length === 1 && stem === ofModel))
  );
}

async function orderSigns(evidence: Evidence, model: ModelSketch, parent: FieldSketch): Promise<Sign[]> {
  const list = oppositeOf(model, parent);
  if (!parent.target || !list?.isList || model.isIgnored) return [];
  const orderOf = (field: FieldSketch | undefined): string | undefined =>
    field?.member.docs.map(({ text }) => /@gql\.orderColumn\(([^)]*)\)/.exec(text)?.[1]).find(Boolean);
  const written = orderOf(list);
  if (written?.includes('from')) return [];
  const taken = model.parents.map((other) => orderOf(oppositeOf(model, other))?.split(',')[0]);
  const isInKey = ({ name }: FieldSketch): boolean =>
    model.id.toSorted().join() === [...parent.fields, name].sort().join();
  const candidates = ownColumns(model).filter((column) =>
    written
      ? column.name === written
      : !taken.includes(column.name) && (isPosition(column) || (column.type === 'Int' && isInKey(column))),
  );
  for (const column of candidates) {
    const { longest = 0, from } = (await evidence.numbering(model, parent.fields, column.name)) ?? {};
    const isCertain =
      !written && from === 0 && isPosition(column) && (isInKey(column) || isDefaultName(model, parent, column));
    if (!isCertain && (longest < 2 || (from !== 0 && from !== 1))) continue;
    return [
      {
        model,
        field: column,
        reason: `Every ${parent.type}.${list.name} counts ${column.name} up from ${from} with no gap, as Hibernate needs.`,
        certainty: isCertain ? 'if new' : 'likely',
        annotations: [above(parent.target, list, `@gql.orderColumn(${column.name}, from: ${from})`)],
      },
    ];
  }
  return [];
}

export async function collectionSigns(evidence: Evidence, model: ModelSketch): Promise<Sign[]> {
  const { parents, relations } = model;
  const isLeaf = relations.length === parents.length;
  const [parent] = parents;
  const elements = isLeaf && parent && parents.length === 1 ? await elementSigns(evidence, model, parent) : [];
  if (elements.length > 0) return elements;
  const signs = isLeaf && parents.length === 2 ? await linkSigns(evidence, model) : [];
  for (const own of parents) signs.push(...(await orderSigns(evidence, model, own)));
  return signs;
}
