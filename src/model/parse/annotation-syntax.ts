import { SetupError } from '../errors.js';
import type { Comment, Place } from './outline.js';

export interface Annotation extends Place {
  name: string;
  args: string[];
  /** The `key: value` arguments, in the order written. */
  named: [string, string][];
}

const START = /(?<![\w`.])@{1,2}gql\.(\w*)/giu;
const ARGUMENT = /\s*(?:([\p{L}\p{N}_.]+|"[^"]*")\s*:\s*)?(?:"((?:[^"\\]|\\.)*)"|([\p{L}\p{N}_.+-]+))\s*([,)])/uy;

export function annotationError(at: Place & { name: string }, problem: string): SetupError {
  return new SetupError(`${at.path}:${at.line}: @gql.${at.name} ${problem}`);
}

/** An annotation's argument names something that the schema does not have. */
export class UnknownNameError extends SetupError {
  constructor(
    readonly annotation: Annotation,
    readonly problem: string,
    advice: string,
  ) {
    super(annotationError(annotation, problem + advice).message);
  }
}

export function annotationsAsWritten(line: string): string[] {
  return line.match(/@gql\.\w+(\((?:"(?:[^"\\]|\\.)*"|[^")])*\))?/g) ?? [];
}

/** Splits one comment line into its `@gql.` annotations and the text around them. */
export function parseComment({ path, line, text }: Comment): { annotations: Annotation[]; prose: string } {
  const annotations: Annotation[] = [];
  let prose = '';
  let offset = 0;
  for (;;) {
    START.lastIndex = offset;
    const start = START.exec(text);
    if (!start) return { annotations, prose: (prose + text.slice(offset)).trim() };
    prose += text.slice(offset, start.index);
    const annotation: Annotation = { path, line, name: start[1]!, args: [], named: [] };
    if (!start[0].startsWith('@gql.')) throw annotationError(annotation, `is misspelt as ${start[0]}.`);
    offset = readArguments(text, START.lastIndex, annotation);
    annotations.push(annotation);
  }
}

function readArguments(text: string, start: number, annotation: Annotation): number {
  if (text[start] !== '(') return start;
  const empty = /^\(\s*\)/.exec(text.slice(start));
  if (empty) return start + empty[0].length;
  ARGUMENT.lastIndex = start + 1;
  for (;;) {
    const match = ARGUMENT.exec(text);
    if (!match) {
      throw annotationError(
        annotation,
        'has arguments that cannot be read. Write (value, key: value) on one line, with text in double quotes.',
      );
    }
    const [, key, quoted, bare, end] = match;
    // Only \" is an escape, so that a regular expression can be written as it is.
    const value = bare ?? quoted!.replace(/\\(.)/g, (escape, char: string) => (char === '"' ? char : escape));
    if (key === undefined) annotation.args.push(value);
    else annotation.named.push([key.replaceAll('"', ''), value]);
    if (end === ')') return ARGUMENT.lastIndex;
  }
}
