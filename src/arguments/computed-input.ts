import { badInput } from '../model/errors.js';
import { formulaOf, withArguments } from '../model/mappings/computed.js';
import { asRead } from '../model/mappings/masks.js';
import type { Column } from '../model/types.js';
import { toStored } from '../read/mappings.js';
import { formatProblem } from '../read/values.js';
import type { Args } from './args.js';

/** A column as clients read it. If it is a computed field that takes arguments, it gets these. */
export function boundColumn(column: Column, args: unknown, path: string): Column {
  const { parameters = [] } = formulaOf(column) ?? {};
  if (parameters.length === 0) return asRead(column);
  if (!args) throw badInput(`${path} is a computed field with arguments. Give them in args.`);
  const values = parameters.map((parameter) => {
    const value = toStored(parameter, (args as Args)[parameter.name]);
    const problem = formatProblem(parameter, value);
    if (problem) throw badInput(`The argument ${parameter.name} of ${path} ${problem}.`);
    return [parameter.name, value] as const;
  });
  return withArguments(asRead(column), Object.fromEntries(values));
}
