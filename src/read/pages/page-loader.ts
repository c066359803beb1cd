import type { Row } from '../../model/types.js';
import type { PageQuery } from '../../sql/statements/page.js';
import { readWithinBudget } from '../bounded-read.js';
import { collectionLoader, type Reader } from '../reader.js';
import { prepareCollection } from '../search/prepare.js';
import { rethrowForCursor, sortValuesAt } from './cursor.js';
import type { Page } from './page.js';
import { pagesOf } from './page-edges.js';
import { type PageNeeds, type PagePlan, type PageRequest, planPage } from './page-plan.js';
import { sendPage } from './send-page.js';

/** The plan's query, with the sort values that its cursors stand for. */
async function boundedQuery(
  reader: Reader,
  { query, after, before }: PagePlan,
  parents?: unknown[][],
): Promise<PageQuery> {
  return {
    ...query,
    after: await sortValuesAt(reader, query, after, parents),
    before: await sortValuesAt(reader, query, before, parents),
  };
}

/** Reads the page of each parent, or with no parents the one page of a whole table. */
function pageReader(reader: Reader, plan: PagePlan): (parents?: unknown[][]) => Promise<Page[]> {
  const { query, after, before } = plan;
  const sortColumns = query.cursors ? query.order.map(({ column }) => column) : [];
  const columns = [...new Set([...query.columns, ...query.nodeColumns, ...sortColumns])];
  // Enough to know that the budget is spent, even if half of the rows are only there to show a next page.
  const most = reader.budget.rows * (plan.needs.pageInfo ? 2 : 1) + 1;

  return async (parents) => {
    const bounded = plan.isKeyed && (after ?? before) ? await boundedQuery(reader, plan, parents) : query;
    const sorted = query.order.map(({ column }) => column);
    const prepared = await prepareCollection(reader, query.collection, parents, { sorted, isPage: true });
    const result = await readWithinBudget(reader, {
      columns,
      timesInOneForm: prepared.timesInOneForm,
      mostRows: Math.min(most, (parents?.length ?? 1) * query.limit),
      send: (compiler) =>
        sendPage(compiler, reader.session, { ...bounded, collection: prepared.collection }, prepared.parents, most),
      valuesIn: ({ selected }) => selected,
    }).catch((error: unknown) => rethrowForCursor(error, plan.query, [after, before]));
    if (result.length >= most) reader.budget.spendRows(result.length);
    return pagesOf(plan, result, parents);
  };
}

/** Batches the pages of one collection, with one set of arguments. */
export function pageLoader(reader: Reader, request: PageRequest, needs: PageNeeds): (parent: Row) => Promise<Page> {
  const { budget } = reader;
  const read = pageReader(reader, planPage(request, needs));
  const spend = (pages: readonly Page[]): void =>
    budget.spendRows(pages.reduce((sum, page) => sum + page.edges.length, 0));
  return collectionLoader(request.collection, read, spend);
}
