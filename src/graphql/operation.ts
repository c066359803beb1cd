import {
  execute,
  getNamedType,
  getOperationAST,
  getVariableValues,
  GraphQLError,
  GraphQLScalarType,
  isScalarType,
  Kind,
  separateOperations,
  TypeInfo,
  visit,
  visitWithTypeInfo,
  type DocumentNode,
  type ExecutionResult,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from 'graphql';
import { compileQuery, isCompiledQuery } from 'graphql-jit';
import { GENERATED, type Args } from './kit.js';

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
  const compiled =
    compilable && !(extended && definition.operation === 'mutation') ? compile(schema, own) : undefined;
  return {
    definition,
    extended,
    bind(variables) {
      const { errors, coerced } = getVariableValues(schema, definition.variableDefinitions ?? [], variables, {
        maxErrors: 5,
      });
      if (errors) return { errors };
      return {
        run: (contextValue, rootValue) =>
          compiled
            ? compiled(rootValue, contextValue, coerced)
            : execute({ schema, document: own, contextValue, rootValue, variableValues: variables }),
      };
    },
  };
}

/** graphql-jit drops a variable inside a JSON literal, and merges fields wrongly under some uses of @skip and @include. */
function survey(schema: GraphQLSchema, document: DocumentNode): { extended: boolean; compilable: boolean } {
  const found = { extended: false, compilable: true };
  const types = new TypeInfo(schema);
  const inScalar = (): void => {
    if (
      isScalarType(getNamedType(types.getInputType())) &&
      getNamedType(types.getInputType())!.name === 'Json'
    )
      found.compilable = false;
  };
  const visitor = visitWithTypeInfo(types, {
    Field({ name }) {
      const parent = types.getParentType()!.name;
      if (name.value === '__schema' || name.value === '__type') found.compilable = false;
      else if (
        !/^(__|PageInfo$|Node$)/.test(parent) &&
        name.value !== '__typename' &&
        !types.getFieldDef()?.extensions[GENERATED]
      )
        found.extended = true;
    },
    Directive: () => void (found.compilable = false),
    ObjectValue: inScalar,
    ListValue: inScalar,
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
):
  | ((root: unknown, context: unknown, variables: Args) => ExecutionResult | Promise<ExecutionResult>)
  | undefined {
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
  return isCompiledQuery(compiled) ? compiled.query : undefined;
}
