import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { type Json, start } from '../support/api.js';
import { serveCli } from '../support/cli.js';
import { emptyDatabase, postgresUrl, runSql } from '../support/databases.js';
import { corpus, tempFolder } from '../support/files.js';

describe.skipIf(!corpus || !postgresUrl)('Northwind, from its unedited schema', () => {
  let url: string;
  let api: Awaited<ReturnType<typeof serveCli>>;
  beforeAll(async () => {
    url = await emptyDatabase('postgres');
    await runSql(url, readFileSync(`${corpus}/data/northwind/northwind.sql`, 'utf8'));
    api = await serveCli([`${corpus}/data/northwind/schema.prisma`, '--url', url]);
  });

  test('an order with its lines', async () => {
    const { order } = await api.data(
      '{ order(orderId: 10248) { orderDate products(orderBy: [{edge: {quantity: DESC}}]) { edges { quantity unitPrice node { productName } } } } }',
    );
    expect(order).toEqual({
      orderDate: '1996-07-04',
      products: {
        edges: [
          { quantity: 12, unitPrice: 14, node: { productName: 'Queso Cabrales' } },
          { quantity: 10, unitPrice: 9.8, node: { productName: 'Singaporean Hokkien Fried Mee' } },
          { quantity: 5, unitPrice: 34.8, node: { productName: 'Mozzarella di Giovanni' } },
        ],
      },
    });
  });

  test('counts, sums and filters through the join', async () => {
    expect(
      await api.data(`{
      product(productId: 11) { orders { totalCount aggregate { edge { sum { quantity } } } } }
      orders(where: {products: {some: {edge: {quantity: {gte: 50}}, node: {productName: {startsWith: "Ch"}}}}}) { totalCount }
      order(orderId: 10250) { products(where: {node: {productId: {equals: 51}}, edge: {discount: {equals: 0.15}}}) { edges { discount } } }
    }`),
    ).toEqual({
      product: { orders: { totalCount: 38, aggregate: { edge: { sum: { quantity: 706 } } } } },
      orders: { totalCount: 17 },
      order: { products: { edges: [{ discount: 0.15 }] } },
    });
  });

  test('order lines grouped by product agree with SQL', async () => {
    const text = readFileSync(`${corpus}/data/northwind/schema.prisma`, 'utf8');
    const schema = tempFolder({
      'schema.prisma': text.replace('model order_details', '/// @gql.entity\nmodel order_details'),
    });
    const query =
      '{ orderDetails { groups(by: [productId]) { key { productId } aggregate { count sum { quantity } } } } }';
    const { groups } = (await (await start({ schema, url })).data(query)).orderDetails;
    const rows = await runSql(
      url,
      'SELECT product_id, count(*)::int, sum(quantity)::int FROM order_details GROUP BY 1 ORDER BY 1',
    );
    expect(groups.map(({ key, aggregate }: Json) => [key.productId, aggregate.count, aggregate.sum.quantity])).toEqual(
      rows.map(Object.values),
    );
    expect(rows).toHaveLength(77);
  });

  test('a line is added and removed, and a product on order cannot be deleted', async () => {
    const lines = () => runSql(url, 'SELECT quantity FROM order_details WHERE order_id = 10248 AND product_id = 1');
    const ends = 'order: {orderId: 10248}, product: {productId: 1}';
    expect(await api.refuse(`addProductToOrder(${ends}) { created }`)).toEqual({
      code: 'BAD_USER_INPUT',
      message: 'A new link in OrderDetail needs unitPrice.',
    });
    await api.mutate(`addProductToOrder(${ends}, edge: {unitPrice: 18, quantity: 2, discount: 0}) { created }`);
    expect(await lines()).toEqual([{ quantity: 2 }]);
    await api.mutate(`removeProductFromOrder(${ends}) { removed }`);
    expect(await lines()).toEqual([]);
    expect(await api.refuse('deleteProduct(product: {productId: 11}) { deleted }')).toEqual({
      code: 'RESTRICTED',
      message:
        'This Product cannot be deleted: Product.orders holds 38 OrderDetail rows. Remove or delete those first.',
    });
  });
});
