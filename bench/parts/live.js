import { once } from 'node:events';
import { request } from 'node:http';
import { SMALL, SPARE_BOOK } from '../data.js';
import { compare, median } from '../load.js';
import { SERVERS, startServer } from '../servers.js';
import { WORKLOADS } from '../workloads.js';

const SUBSCRIBERS = 1000;
const ENDS = `author: {id: ${SMALL}}, book: {id: ${SPARE_BOOK}}`;
const WRITES = [
  `addBookToAuthor(${ENDS}, edge: {role: "author", position: 1}) { created }`,
  `removeBookFromAuthor(${ENDS}) { removed }`,
];

/** From sending a write to one server until each subscriber of another has its event. */
async function delivery(writer, reader) {
  const body = JSON.stringify({
    query: `subscription { booksOfAuthorChanged(author: {id: ${SMALL}}) { kind nodeId edge { role node { title } } } }`,
  });
  let heard;
  const streams = [];
  for (let i = 0; i < SUBSCRIBERS; i++) {
    const [stream] = await once(
      request(reader.url, {
        method: 'POST',
        headers: { 'content-type': 'application/json', accept: 'text/event-stream' },
      }).end(body),
      'response',
    );
    streams.push(stream.on('data', (chunk) => chunk.includes('"kind"') && heard()).on('error', () => undefined));
  }
  const runs = [];
  for (let i = 0; i < 40; i++) {
    const times = [];
    const started = performance.now();
    const all = new Promise(
      (done) => (heard = () => times.push(performance.now() - started) === SUBSCRIBERS && done()),
    );
    await Promise.all([all, writer.send({ query: `mutation { ${WRITES[i % 2]} }` })]);
    if (i >= 10) runs.push(times);
  }
  const megabytes = reader.megabytes();
  for (const stream of streams) stream.destroy();
  return {
    firstMs: median(runs.map((times) => times[0])),
    medianMs: median(runs.map(median)),
    lastMs: median(runs.map((times) => times.at(-1))),
    megabytes,
  };
}

export default async function live({ database, timing }) {
  const [off, on, reader] = await Promise.all(
    [SERVERS.Edgewright, SERVERS.live, SERVERS.live].map((server) => startServer(server, database)),
  );
  const delivered = await delivery(on, reader);
  await reader.stop();
  const lists = WORKLOADS['Add, remove']('edgewright');
  const writes = await compare({ Off: { server: off, lists, database }, On: { server: on, lists, database } }, timing);
  await Promise.all([off.stop(), on.stop()]);
  return { 'Delivery over SSE': { '1,000 subscribers': delivered }, 'Add, remove, by subscriptions': writes };
}
