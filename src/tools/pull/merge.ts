import { annotationsAsWritten } from '../../model/parse/annotation-syntax.js';
import { type Block, isIgnoredField, type Member, outline, storedName, typeNameIn } from '../../model/parse/outline.js';
import { annotationsOn, fieldNamed, type ModelSketch, namesAfter, sketchesOf } from '../../model/parse/sketch.js';
import type { SchemaFile } from '../../model/parse/source.js';
import type { Provider } from '../../model/types.js';
import { Edits } from './edits.js';
import { Kept } from './kept.js';
import { meaningOf } from './meaning.js';
import { respelled } from './respell.js';

// The user's files are the starting point, and get only the changes that Prisma's introspection shows.

export interface Merged {
  files: SchemaFile[];
  changes: string[];
  /** What stays although the database does not show it. */
  kept: string[];
  /** The annotations that went with their table or column. */
  lost: string[];
  /** The new models, and the new fields as `Model.field`. */
  added: Set<string>;
}

const DECLARED = ['model', 'view', 'enum'];
/** From the strictest. What is new may be something that had one of these, under another name. */
const GUARDS = ['hidden', 'writeOnly', 'readOnly'];

function guardsOn(member: Member | Block): string[] {
  return [...annotationsOn(member).map(({ name }) => name), ...(isIgnoredField(member) ? ['hidden'] : [])];
}

function strictestGuard(gone: readonly (Member | Block)[]): { name: string; from: string } | undefined {
  return GUARDS.flatMap((name) =>
    gone.filter((own) => guardsOn(own).includes(name)).map((own) => ({ name, from: own.name })),
  )[0];
}

const isAttribute = ({ name }: Member): boolean => name.startsWith('@');
const oneLine = (code: string): string => code.replace(/\s+/g, ' ');

class Merger {
  readonly result: Omit<Merged, 'files'> = { changes: [], kept: [], lost: [], added: new Set() };

  constructor(
    readonly edits: Edits,
    readonly kept: Kept,
  ) {}

  remove(member: Member | Block, label: string): void {
    this.edits.remove(member);
    this.result.changes.push(`Removed ${label}.`);
    for (const own of [member, ...('members' in member ? member.members : [])]) {
      const written = own.docs.flatMap(({ text }) => annotationsAsWritten(text));
      const place = own === member ? label : `${label}.${own.name}`;
      if (written.length > 0) this.result.lost.push(`${place} is gone, and with it ${written.join(' ')}`);
    }
  }

  /** The comment that keeps something new as guarded as what it may have been before. */
  guardFor(label: string, gone: readonly (Member | Block)[]): string | undefined {
    const guard = strictestGuard(gone);
    if (!guard) return undefined;
    this.result.changes.push(
      `Gave ${label} @gql.${guard.name}, in case it is ${guard.from} under a new name. Remove that if it is not.`,
    );
    return `/// @gql.${guard.name}`;
  }

  /** Adds the fields or enum values that are new, each after the one that it follows in the database. */
  addMembers(block: Block, members: readonly Member[], gone: readonly Member[] = []): void {
    let previous: Member = block;
    for (const member of members.filter((own) => !isAttribute(own))) {
      const known = block.members.find(({ name }) => name === member.name);
      if (known) {
        previous = known;
        continue;
      }
      const label = `${block.name}.${member.name}`;
      const alike = gone.filter((own) => typeNameIn(own) === typeNameIn(member));
      const guard = this.guardFor(label, alike);
      if (guard) this.edits.addAfter(previous, `  ${guard}`);
      this.edits.addAfter(previous, `  ${member.code}`);
      this.result.changes.push(`Added ${label}.`);
      this.result.added.add(label);
    }
  }

  change(block: Block, member: Member, code: string): void {
    if (meaningOf(code) === meaningOf(member.code)) return;
    this.edits.replace(member, code);
    this.result.changes.push(`Changed ${block.name}.${oneLine(member.code)} to ${oneLine(code)}`);
  }

  mergeAttributes(block: Block, wanted: readonly string[]): void {
    const present = block.members.filter(isAttribute);
    const lacks = (codes: readonly string[], code: string): boolean => !codes.map(meaningOf).includes(meaningOf(code));
    for (const member of present.filter(({ code }) => lacks(wanted, code))) {
      this.remove(member, `${oneLine(member.code)} from ${block.name}`);
    }
    for (const code of new Set(
      wanted.filter((own) =>
        lacks(
          present.map((member) => member.code),
          own,
        ),
      ),
    )) {
      this.edits.addBefore({ path: block.path, line: block.lastLine }, `  ${code}`);
      this.result.changes.push(`Added ${code} to ${block.name}.`);
    }
  }

  mergeEnum(block: Block, now: Block): void {
    for (const member of block.members.filter((own) => !isAttribute(own))) {
      const pulled = now.members.find(({ name }) => name === member.name);
      if (pulled) this.change(block, member, pulled.code);
      else this.remove(member, `${block.name}.${member.name}`);
    }
    this.addMembers(block, now.members);
    this.mergeAttributes(
      block,
      now.members.filter(isAttribute).map(({ code }) => code),
    );
  }

  mergeModel(model: ModelSketch, now: ModelSketch): void {
    const { kept, result } = this;
    const { block, name } = model;
    const gone: Member[] = [];
    for (const field of [...model.columns, ...model.relations]) {
      const pulled = fieldNamed(now, field.name);
      if (pulled) this.change(block, field.member, kept.codeOf(model, field, pulled));
      else if (!kept.isDeclaredRelation(model, field)) gone.push(field.member);
      else if (field.fields.length > 0) result.kept.push(`The relation ${name}.${field.name} has no foreign key.`);
    }
    for (const member of gone) this.remove(member, `${name}.${member.name}`);
    const members = now.block.members.map((member) => {
      const relation = now.relations.find((field) => field.member === member);
      return relation ? { ...member, code: kept.relationCode(model, relation) } : member;
    });
    this.addMembers(block, members, gone);

    const key = kept.declaredKey(model);
    if (key.length > 0 && block.keyword === 'model') {
      result.kept.push(`The key of ${name}, ${key.join(' and ')}, has no constraint.`);
    }
    const declared = block.members.filter(({ name: attribute, code }) => {
      const columns = namesAfter('', code);
      return (
        ['@@id', '@@unique'].includes(attribute) && (columns.join() === key.join() || kept.needsUnique(model, columns))
      );
    });
    const pulled = now.block.members.filter(
      (own) => isAttribute(own) && (own.name !== '@@ignore' || kept.staysIgnored(model)),
    );
    const isDoubled = ({ name: attribute, code }: Member): boolean =>
      pulled.some((own) => own.name === attribute && namesAfter('', own.code).join() === namesAfter('', code).join());
    this.mergeAttributes(
      block,
      [...declared.filter((own) => !isDoubled(own)), ...pulled].map(({ code }) => code),
    );
  }
}

/** An enum that only annotations name was never in the database. One that columns had goes with the last of them. */
function removeUnusedEnums(merger: Merger, unpulled: readonly Block[], before: readonly Block[]): void {
  const membersIn = (blocks: readonly Block[]): Member[] =>
    blocks.flatMap(({ keyword, members }) => (keyword === 'enum' ? [] : members));
  const after = membersIn(outline(merger.edits.files).blocks);
  for (const block of unpulled) {
    const isType = (member: Member): boolean => typeNameIn(member) === block.name;
    const isUsed = after.some(
      (member) => isType(member) || annotationsOn(member).some(({ args }) => args.includes(block.name)),
    );
    if (!isUsed && membersIn(before).some(isType)) merger.remove(block, `the enum ${block.name}`);
  }
}

/** New models and enums go to the end of `newFile`. */
export function merge(
  sources: readonly SchemaFile[],
  introspected: SchemaFile,
  provider: Provider,
  newFile: string,
): Merged {
  const pulled = respelled(introspected, outline(sources).blocks, provider);
  const [blocks, pulledBlocks] = [sources, [pulled]].map((files) =>
    outline(files).blocks.filter(({ keyword }) => DECLARED.includes(keyword)),
  ) as [Block[], Block[]];
  const enums = blocks.filter(({ keyword }) => keyword === 'enum');
  const kept = new Kept(sketchesOf(blocks), sketchesOf(pulledBlocks));
  const merger = new Merger(new Edits(sources), kept);
  const twinIn = (list: readonly Block[], block: Block): Block | undefined =>
    list.find(({ name, keyword }) => name === block.name && keyword === block.keyword);

  for (const model of kept.written) {
    const now = twinIn(pulledBlocks, model.block) && kept.pulled(model);
    if (now) merger.mergeModel(model, now);
    else merger.remove(model.block, model.name);
  }
  for (const block of enums) {
    const now = twinIn(pulledBlocks, block);
    // SQLite knows nothing of an enum.
    if (now && provider !== 'sqlite') merger.mergeEnum(block, now);
  }
  const lines = pulled.text.split('\n');
  const gone = blocks.filter((block) => block.keyword === 'model' && !twinIn(pulledBlocks, block));
  for (const block of pulledBlocks.filter((own) => !twinIn(blocks, own))) {
    const { keyword, name, line, lastLine, members } = block;
    // A table under a new name still has its columns.
    const alike = gone.filter(
      (old) =>
        old.members.filter((own) => members.some((now) => now.name === storedName(own) && !isAttribute(now))).length >
        1,
    );
    const guard = keyword === 'model' && merger.guardFor(name, alike);
    const body = lines.slice(line - 1, lastLine).flatMap((text, i) => {
      const member = members.find((own) => own.line === line + i);
      const before = alike.flatMap((old) =>
        old.members.filter((own) => storedName(own) === member?.name && !isAttribute(own)),
      );
      return [merger.guardFor(`${name}.${member?.name}`, before), text];
    });
    merger.edits.addBlock(newFile, [guard, ...body].filter((text) => typeof text === 'string').join('\n'));
    merger.result.changes.push(`Added the ${keyword} ${name}.`);
    merger.result.added.add(name);
  }
  removeUnusedEnums(
    merger,
    enums.filter((block) => !twinIn(pulledBlocks, block)),
    blocks,
  );
  return { ...merger.result, files: merger.edits.files };
}
