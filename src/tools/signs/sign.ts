import type { Block, Member } from '../../model/parse/outline.js';
import type { FieldSketch, ModelSketch } from '../../model/parse/sketch.js';

/** Something in a database that calls for a line in the schema. `check` prints it, and `pull` may write it. */
export interface Sign {
  model: ModelSketch;
  /** Set if it is about one column. */
  field?: FieldSketch;
  /** What was seen, as a sentence. */
  reason: string;
  /** When `pull` follows it: always, only on a table or column that is new to the schema, or never. */
  certainty: 'always' | 'if new' | 'likely';
  /** Set if the field's `@gql.sequence` names something that the database lacks. */
  isMissingSequence?: boolean;
  /** `place` names the model or field for the reader. */
  annotations?: { member: Member; place: string; text: string }[];
  newEnum?: { name: string; lines: string[] };
  newValues?: { block: Block; lines: string[] };
  /** The columns of an `@@id` that takes the place of `@@ignore`. */
  id?: string[];
}

export function above(
  model: ModelSketch,
  field: FieldSketch | undefined,
  text: string,
): NonNullable<Sign['annotations']>[number] {
  return {
    member: field?.member ?? model.block,
    place: field ? `${model.name}.${field.name}` : `model ${model.name}`,
    text,
  };
}

export function adviceOf({ model, reason, annotations = [], newEnum, newValues, id }: Sign): string {
  const steps = [
    ...annotations.map(({ place, text }) => `above ${place}: /// ${text}`),
    newEnum && `a new enum ${newEnum.name}, with ${newEnum.lines.join(', ')}`,
    newValues && `in enum ${newValues.block.name}: ${newValues.lines.join(', ')}`,
    id &&
      `in ${model.name}: @@id([${id.join(', ')}]) in the place of @@ignore, and no @ignore on the fields that lead to it`,
  ];
  return [reason, ...steps.filter(Boolean)].join('\n    ');
}
