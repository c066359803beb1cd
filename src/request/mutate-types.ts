import type { Row } from '../model/types.js';

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace
  namespace Edgewright {
    /** Each mutation's `args` and `result`, by name. The file that `edgewright schema --types` writes fills it in. */
    // eslint-disable-next-line @typescript-eslint/no-empty-object-type
    interface Mutations {}
  }
}

/** The flags and counts of a generated mutation's payload. */
export interface MutationResult {
  /** The key columns of the row that was created or changed, or of the collection's owner, by Prisma name. */
  key?: Row;
  /** The same for each row of a bulk create. */
  keys?: Row[];
  created?: boolean;
  deleted?: boolean;
  restored?: boolean;
  /** A boolean from a remove, and a count from a set. */
  removed?: boolean | number;
  added?: number;
  updated?: number;
  count?: number;
  orphansDeleted: number;
}

/** The third argument of `mutate`. */
export interface MutateOptions {
  /** `false` skips the row and column rules for this one call. All else that a write respects still applies. */
  rules?: boolean;
}

export type UntypedMutate = (
  name: string,
  args: Record<string, unknown>,
  options?: MutateOptions,
) => Promise<MutationResult>;

type Known = Edgewright.Mutations;
type PartOf<Name, Part extends string, Otherwise> = Name extends keyof Known
  ? Known[Name] extends Record<Part, infer Type>
    ? Type
    : never
  : Otherwise;

/** A name that is only known to be a string is not checked, and neither are arguments whose names are not known. */
type TypedMutate = <Name extends string, Args>(
  name: string extends Name ? Name : Name extends keyof Known ? Name : keyof Known,
  args: string extends keyof Args ? Args : PartOf<Name, 'args', Record<string, unknown>>,
  options?: MutateOptions,
) => Promise<PartOf<Name, 'result', MutationResult>>;

/**
 * Runs a generated mutation in the transaction, under the caller's access rules. Arguments are as in GraphQL variables.
 *
 * @example
 * await mutate('addBookToShelf', { shelf: { id: 1 }, book: { id: 2 } });
 */
export type Mutate = [keyof Known] extends [never] ? UntypedMutate : TypedMutate;
