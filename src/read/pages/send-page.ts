import type { Session } from '../../database/types.js';
import type { Compiler } from '../../sql/builder.js';
import { type PageQuery, pageStatement } from '../../sql/statements/page.js';
import { PageResult } from './page-result.js';

/** The parents with large collections that one statement reads. */
const LARGE_AT_ONCE = 16;

/** Reads the pages of all the parents, and `most` rows in all. The rows of each parent lie together. */
export async function sendPage(
  compiler: Compiler,
  session: Session,
  query: PageQuery,
  parents?: readonly unknown[][],
  most?: number,
): Promise<PageResult> {
  const statement = pageStatement(compiler, query, parents, most);
  const { layout } = statement;
  const first = await session.query(statement);
  if (!layout.setsLargeAside) return new PageResult(first, layout);

  const large = first.flatMap(([ordinal]) => (Number(ordinal) < 0 ? -Number(ordinal) : []));
  let rows = first.filter(([ordinal]) => Number(ordinal) > 0);
  while (large.length > 0 && rows.length < (most ?? Infinity)) {
    const room = most && most - rows.length;
    rows = rows.concat(
      await session.query(pageStatement(compiler, query, parents, room, large.splice(0, LARGE_AT_ONCE))),
    );
  }
  return new PageResult(rows, layout);
}
