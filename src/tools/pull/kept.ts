import { isIgnoredField, withoutIgnore } from '../../model/parse/outline.js';
import { fieldNamed, type FieldSketch, type ModelSketch, namesAfter, oppositeOf } from '../../model/parse/sketch.js';

// What a user may write that the database does not show, and Prisma's introspection therefore drops.

/** Compares the user's schema with the one that Prisma pulled. Models and fields keep their names in that. */
export class Kept {
  readonly #pulled: ReadonlyMap<string, ModelSketch>;

  constructor(
    readonly written: readonly ModelSketch[],
    pulled: readonly ModelSketch[],
  ) {
    this.#pulled = new Map(pulled.map((model) => [model.name, model]));
  }

  pulled({ name }: ModelSketch): ModelSketch | undefined {
    return this.#pulled.get(name);
  }

  #hasColumns(model: ModelSketch, names: readonly string[]): boolean {
    return names.every((name) => fieldNamed(this.pulled(model), name));
  }

  /** The columns of a key that the schema declares and the table lacks. Empty if there is none. */
  declaredKey(model: ModelSketch): string[] {
    const now = this.pulled(model);
    // SQLite lets a primary key be NULL, and Prisma then takes it for none.
    if (!now || (now.id.length > 0 && (!now.isIgnored || model.isIgnored))) return [];
    const unique = model.block.members.find(({ code }) => /@unique\b/.test(code));
    const isOnlyKey = unique && now.isIgnored && !model.isIgnored;
    const ofUnique = !isOnlyKey ? [] : unique.name === '@@unique' ? namesAfter('', unique.code) : [unique.name];
    const key = model.id.length > 0 ? model.id : ofUnique;
    return this.#hasColumns(model, key) ? key : [];
  }

  /** A model that was ignored only for want of a key comes back once its table has one. */
  staysIgnored(model: ModelSketch): boolean {
    const now = this.pulled(model);
    if (!now?.isIgnored) return false;
    return model.isIgnored ? model.id.length > 0 || now.id.length === 0 : this.declaredKey(model).length === 0;
  }

  /** Whether a relation has no foreign key in the database, and still has its columns at both ends. */
  isDeclaredRelation(model: ModelSketch, field: FieldSketch): boolean {
    if (!field.target || fieldNamed(this.pulled(model), field.name)) return false;
    const [child, holder] = field.fields.length > 0 ? [model, field] : [field.target, oppositeOf(model, field)];
    if (!holder?.target || holder.fields.length === 0) return false;
    // Prisma may have kept the relation under another name.
    const isPulled = this.pulled(child)?.parents.some(
      ({ type, fields }) => type === holder.type && fields.join() === holder.fields.join(),
    );
    return !isPulled && this.#hasColumns(child, holder.fields) && this.#hasColumns(holder.target, holder.references);
  }

  /** Whether such a relation counts on these columns being unique, as the ones it refers to or as a one-to-one. */
  needsUnique(model: ModelSketch, columns: readonly string[]): boolean {
    return model.relations.some((field) => {
      const opposite = oppositeOf(model, field);
      const own = field.fields.length === 0 ? opposite?.references : opposite?.isList ? [] : field.fields;
      return own?.join() === columns.join() && this.isDeclaredRelation(model, field);
    });
  }

  /** A field that leads to an ignored model must have `@ignore`, which Prisma's second pull forgets. */
  relationCode(model: ModelSketch, now: FieldSketch, isIgnoredByChoice = false): string {
    const isIgnored = (name: string): boolean => {
      const written = this.written.find((own) => own.name === name);
      return written ? this.staysIgnored(written) : !!this.#pulled.get(name)?.isIgnored;
    };
    const needsIgnore = isIgnoredByChoice || (isIgnored(now.type) && !isIgnored(model.name));
    return withoutIgnore(now.member) + (needsIgnore ? ' @ignore' : '');
  }

  /** The line for a field that both schemas have. */
  codeOf(model: ModelSketch, field: FieldSketch, now: FieldSketch): string {
    const key = this.declaredKey(model);
    const isInKey = field.target ? field.fields.some((name) => key.includes(name)) : key.includes(field.name);
    const isAsDeclared = isInKey || model.block.keyword === 'view' || this.needsUnique(model, [field.name]);
    if (isAsDeclared && field.type === now.type) return field.member.code;
    if (!field.target) return now.member.code;
    return this.relationCode(model, now, isIgnoredField(field.member) && !field.target.isIgnored);
  }
}
