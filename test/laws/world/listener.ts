import type { Json, TestApi } from '../../support/api.js';

/** Hears a subscription's events, and knows when it has heard them all, which no client can. */
export class Listener {
  #published = 0;
  #received = 0;
  #onReceive = () => {};
  #onIdle = () => {};

  /** It watches the hub from outside: what was published, what came back from the database, and what waits in the inbox. */
  constructor(readonly api: TestApi) {
    const hub = api.runtime.hub!;
    const [publish, receive, join] = [hub.publish.bind(hub), hub.receive.bind(hub), hub.join.bind(hub)];
    hub.publish = (transaction, commit) => {
      const announce = publish(transaction, commit);
      if (!announce) this.#published++;
      return announce;
    };
    hub.receive = (message) => {
      receive(message);
      this.#received++;
      this.#onReceive();
    };
    hub.join = (interest) => {
      const inbox = join(interest);
      const next = inbox.next.bind(inbox);
      inbox.next = () => {
        if (inbox.size === 0) this.#onIdle();
        return next();
      };
      return inbox;
    };
  }

  /** Waits until every commit so far has come back through the database. */
  async caughtUp() {
    while (this.#received < this.#published) await new Promise<void>((resolve) => (this.#onReceive = resolve));
  }

  /** Runs `work` under a subscription, and gives the events. A subscription that is refused gives its errors. */
  async during(document: string, headers: Record<string, string>, work: () => Promise<void>): Promise<Json[]> {
    const request = new Request('http://localhost/graphql', { headers });
    const { schema, parse, subscribe, contextFactory } = this.api.yoga.getEnveloped({ request });
    const stream = await subscribe({ schema, document: parse(document), contextValue: await contextFactory() });
    await work();
    if (!(Symbol.asyncIterator in stream)) return [stream];
    await this.caughtUp();

    const events: Json[] = [];
    const iterator = stream[Symbol.asyncIterator]();
    for (;;) {
      const idle = new Promise<undefined>((resolve) => (this.#onIdle = () => resolve(undefined)));
      const step = await Promise.race([iterator.next(), idle]);
      if (!step || step.done) break;
      events.push(step.value);
    }
    await iterator.return();
    return events;
  }
}
