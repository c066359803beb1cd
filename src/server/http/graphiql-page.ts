import { renderGraphiQL } from '@graphql-yoga/render-graphiql';
import type { GraphiQLOptions } from 'graphql-yoga';

/**
 * GraphiQL as one page of 9 MB, which needs no other host.
 *
 * @example
 * export default defineConfig({ graphiql: graphiqlPage });
 */
export function graphiqlPage(settings: GraphiQLOptions): string {
  // A tab that GraphiQL opened with jumps away from under the pointer as it gets the focus, and loses the click.
  return renderGraphiQL(settings).replace('</style>', '.graphiql-tab { transform: none !important }</style>');
}
