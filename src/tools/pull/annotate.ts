import { buildModel } from '../../model/build.js';
import { SetupError } from '../../model/errors.js';
import { UnknownNameError } from '../../model/parse/annotation-syntax.js';
import { parseSchema } from '../../model/parse/load.js';
import { withoutIgnore } from '../../model/parse/outline.js';
import { oppositeOf } from '../../model/parse/sketch.js';
import type { SchemaFile } from '../../model/parse/source.js';
import type { Model } from '../../model/types.js';
import type { Sign } from '../signs/sign.js';
import { Edits } from './edits.js';

/** Takes out each annotation that names a column, relation or value which has gone, and adds it to `lost`. */
export function withoutDangling(
  given: readonly SchemaFile[],
  lost: string[],
): { files: readonly SchemaFile[]; model: Model } {
  for (let files = given; ;) {
    try {
      return { files, model: buildModel(parseSchema(files)) };
    } catch (error) {
      if (!(error instanceof UnknownNameError)) throw error;
      const edits = new Edits(files);
      lost.push(`${edits.removeAnnotation(error.annotation)} is removed, because it ${error.problem}`);
      files = edits.files;
    }
  }
}

function withSigns(files: readonly SchemaFile[], signs: readonly Sign[]): SchemaFile[] {
  const edits = new Edits(files);
  // Several columns may call for one enum, or for one value of it.
  const written = new Set<string>();
  const isFirst = (name: string): boolean => !written.has(name) && !!written.add(name);
  for (const { model, annotations = [], newEnum, newValues, id } of signs) {
    for (const { member, text } of annotations) edits.addBefore(member, `/// ${text}`);
    if (newEnum && isFirst(newEnum.name)) {
      const lines = [...newEnum.lines, ...(model.schema ? [`@@schema("${model.schema}")`] : [])];
      edits.addBlock(model.block.path, `enum ${newEnum.name} {\n${lines.join('\n')}\n}`);
    }
    const lastValue = newValues?.block.members.findLast(({ name }) => !name.startsWith('@'));
    for (const line of newValues?.lines ?? []) {
      if (lastValue && isFirst(`${newValues?.block.name}.${line}`)) edits.addAfter(lastValue, line);
    }
    const ignore = id && model.block.members.find(({ name }) => name === '@@ignore');
    if (!ignore) continue;
    edits.replace(ignore, `@@id([${id.join(', ')}])`);
    for (const back of model.parents.flatMap((parent) => oppositeOf(model, parent) ?? [])) {
      edits.replace(back.member, withoutIgnore(back.member));
    }
  }
  return edits.files;
}

function isValid(files: readonly SchemaFile[]): boolean {
  try {
    return !!buildModel(parseSchema(files));
  } catch (error) {
    if (error instanceof SetupError) return false;
    throw error;
  }
}

/** Follows as many of the signs as leave the schema valid. One may clash with what the user wrote. */
export function follow(
  files: readonly SchemaFile[],
  signs: readonly Sign[],
): { files: SchemaFile[]; followed: Sign[] } {
  const followed: Sign[] = [];
  const take = (some: readonly Sign[]): void => {
    if (some.length === 0 || isValid(withSigns(files, [...followed, ...some]))) return void followed.push(...some);
    if (some.length === 1) return;
    take(some.slice(0, some.length >> 1));
    take(some.slice(some.length >> 1));
  };
  take(signs);
  return { files: withSigns(files, followed), followed };
}
