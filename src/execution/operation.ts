import {
  type DocumentNode,
  execute,
  type ExecutionResult,
  getOperationAST,
  getVariableValues,
  GraphQLError,
  GraphQLScalarType,
  type GraphQLSchema,
  Kind,
  type OperationDefinitionNode,
  separateOperations,
  type Source,
  TypeInfo,
  visit,
  visitWithTypeInfo,
} from 'graphql';
import { compileQuery, isCompiledQuery } from 'graphql-jit';
import type { Args } from '../arguments/args.js';
import { GENERATED } from '../schema/generated.js';
import { applyConditions, conditionVariables } from './directives.js';
import { liftArguments, type Lifted } from './nested-variables.js';

/** An operation, made ready once and run many times. */
export interface Operation {
  definition: OperationDefinitionNode;
  /** Whether it selects a field that a user added. */
  extended: boolean;
  /** Checks the variables, and gives the way to run with them. */
  bind(
    variables: Args,
  ):
    | { errors: readonly GraphQLError[] }
    | { run(context: unknown, root?: unknown): ExecutionResult | Promise<ExecutionResult> };
}

interface Survey {
  extended: boolean;
  compilable: boolean;
}

/** The document as it is for one choice of its `@skip` and `@include` conditions. */
interface Variant {
  document: DocumentNode;
  lifted?: Lifted;
  compiled?: ReturnType<typeof compile>;
}

/** One failed statement fails every parent of its batch. */
const MOST_ERRORS = 100;
const MOST_VARIANTS = 8;
const COERCED = new GraphQLScalarType({ name: 'EdgewrightCoerced' });

export function prepareOperation(
  schema: GraphQLSchema,
  document: DocumentNode,
  operationName?: string | null,
): Operation | undefined {
  const definition = getOperationAST(document, operationName);
  if (!definition) return undefined;
  const own = separateOperations(document)[definition.name?.value ?? '']!;
  const { extended, compilable } = survey(schema, own);
  // A failed field must stop a user's later mutations, which compiled code would still call.
  const compiles = compilable && !(extended && definition.operation === 'mutation');
  const conditions = conditionVariables(own);
  const variants = new Map<string, Variant>();
  const variantFor = (variables: Args): Variant => {
    // A null condition is an error, which graphql-js words.
    if (conditions.some((name) => variables[name] === null)) return { document: own };
    const id = conditions.map((name) => Number(variables[name])).join('');
    if (variants.has(id)) return variants.get(id)!;
    const document = applyConditions(own, variables);
    if (variants.size >= MOST_VARIANTS) return { document };
    const lifted = compiles ? liftArguments(schema, document) : undefined;
    return variants.set(id, { document, lifted, compiled: lifted && compile(schema, lifted.document) }).get(id)!;
  };
  return {
    definition,
    extended,
    bind(variables) {
      const { errors, coerced } = getVariableValues(schema, definition.variableDefinitions ?? [], variables, {
        maxErrors: 5,
      });
      if (errors) return { errors };
      const { document, lifted, compiled } = variantFor(coerced);
      // An argument that is not valid is left to graphql-js, which words the error.
      const all = lifted?.variablesFor(coerced);
      return {
        run: (contextValue, rootValue) =>
          compiled && all
            ? compiled(rootValue, contextValue, all)
            : execute({ schema, document, contextValue, rootValue, variableValues: variables }),
      };
    },
  };
}

/** graphql-jit gains nothing on introspection, and knows nothing of a plugin's directives. */
function survey(schema: GraphQLSchema, document: DocumentNode): Survey {
  const found: Survey = { extended: false, compilable: true };
  const types = new TypeInfo(schema);
  const visitor = visitWithTypeInfo(types, {
    Field({ name }) {
      const parent = types.getParentType()!.name;
      if (name.value === '__schema' || name.value === '__type') found.compilable = false;
      else if (
        !/^(__|PageInfo$|Node$)/.test(parent) &&
        name.value !== '__typename' &&
        !types.getFieldDef()?.extensions[GENERATED]
      ) {
        found.extended = true;
      }
    },
    Directive({ name }) {
      if (name.value !== 'skip' && name.value !== 'include') found.compilable = false;
    },
  });
  visit(document, visitor);
  return found;
}

/**
 * graphql-jit would generate a parser for every input type that a variable can reach, which from one `where` is most
 * of the schema. So graphql-js coerces the variables, and the compiled query is told they are of a type that takes anything.
 */
function compile(
  schema: GraphQLSchema,
  document: DocumentNode,
): ((root: unknown, context: unknown, variables: Args) => ExecutionResult | Promise<ExecutionResult>) | undefined {
  const type = { kind: Kind.NAMED_TYPE, name: { kind: Kind.NAME, value: COERCED.name } };
  const untyped = visit(document, {
    VariableDefinition: (node) => ({ ...node, type, defaultValue: undefined }),
  });
  const getType = (name: string): unknown => (name === COERCED.name ? COERCED : schema.getType(name));
  const compiled = compileQuery(
    Object.assign(Object.create(schema) as GraphQLSchema, { getType }),
    untyped,
    undefined,
    { disablingCapturingStackErrors: true },
  );
  if (!isCompiledQuery(compiled)) return undefined;
  const source = document.definitions[0]?.loc?.source;
  return async (root, context, variables) => {
    const result = await compiled.query(root, context, variables);
    return result.errors
      ? { ...result, errors: result.errors.slice(0, MOST_ERRORS).map((error) => withSource(error, source)) }
      : result;
  };
}

/** graphql-jit's errors have only a line and column, which Yoga drops. */
function withSource(
  { message, path, locations = [], originalError, extensions }: GraphQLError,
  source?: Source,
): GraphQLError {
  const lines = source?.body.split(/(?<=\n|\r(?!\n))/) ?? [];
  const positions = locations.map(({ line, column }) => lines.slice(0, line - 1).join('').length + column - 1);
  return new GraphQLError(message, { source, positions, path, originalError, extensions });
}
