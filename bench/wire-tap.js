import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** Stands between a server and PostgreSQL, and records the statements that pass. Never used while timing. */
export async function wireTap(databaseUrl) {
  const target = new URL(databaseUrl);
  const statements = [];
  const proxy = createServer((client) => {
    const database = connect(Number(target.port || 5432), target.hostname);
    for (const socket of [client, database]) socket.on('error', () => undefined);
    client.on('data', reader(statements));
    client.pipe(database).pipe(client);
  });
  await once(proxy.listen(0, '127.0.0.1').unref(), 'listening');
  return {
    url: Object.assign(new URL(databaseUrl), { host: `127.0.0.1:${proxy.address().port}` }).href,
    statements,
  };
}

/** Follows the Query, Parse and Bind messages of one connection. */
function reader(statements) {
  const prepared = new Map();
  let buffer = Buffer.alloc(0);
  // The first message has no type byte.
  let head = 0;
  return (chunk) => {
    buffer = Buffer.concat([buffer, chunk]);
    while (buffer.length >= head + 4 && buffer.length >= head + buffer.readInt32BE(head)) {
      const end = head + buffer.readInt32BE(head);
      const [type, body] = [head ? String.fromCharCode(buffer[0]) : '', buffer.subarray(head + 4, end)];
      [buffer, head] = [buffer.subarray(end), 1];
      const [first, second] = body.toString().split('\0');
      if (type === 'Q') statements.push({ sql: first, values: [] });
      if (type === 'P') prepared.set(first, second);
      if (type === 'B') {
        statements.push({
          sql: prepared.get(second),
          values: boundValues(body.subarray(first.length + second.length + 2)),
        });
      }
    }
  };
}

function boundValues(body) {
  let at = 4 + 2 * body.readInt16BE(0);
  return Array.from({ length: body.readInt16BE(at - 2) }, () => {
    const length = body.readInt32BE(at);
    at += 4 + Math.max(0, length);
    return length < 0 ? null : body.toString('utf8', at - length, at);
  });
}
