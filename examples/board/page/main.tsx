import { ApolloClient, ApolloLink, HttpLink, InMemoryCache } from '@apollo/client';
import { GraphQLWsLink } from '@apollo/client/link/subscriptions';
import { ApolloProvider, useQuery } from '@apollo/client/react';
import { createClient } from 'graphql-ws';
import { createRoot } from 'react-dom/client';
import { Board } from './board.js';
import { cacheConfig } from './generated/apollo-cache.js';
import { ProjectsDocument } from './generated/documents.js';
import { AcceptInvitation } from './invitation.js';

const USERS = ['designer', 'developer', 'baker', 'newcomer'];
const address = new URLSearchParams(location.search);
const user = address.get('user') ?? 'designer';
const invitation = address.get('invitation');

const headers = { authorization: user };
const client = new ApolloClient({
  cache: new InMemoryCache(cacheConfig),
  link: ApolloLink.split(
    ({ operationType }) => operationType === 'subscription',
    new GraphQLWsLink(createClient({ url: `ws://${location.host}/graphql`, connectionParams: headers })),
    new HttpLink({ uri: '/graphql', headers }),
  ),
});

function App() {
  const { data, previousData } = useQuery(ProjectsDocument);
  const projects = (data ?? previousData)?.projects.nodes ?? [];
  const chosen = Number(address.get('project') ?? projects[0]?.id);
  return (
    <>
      <header>
        <h1>{projects.find(({ id }) => id === chosen)?.org?.name ?? 'Board'}</h1>
        <nav aria-label="Projects">
          {projects.map(({ id, name, isPrivate }) => (
            <a key={id} href={`?${new URLSearchParams({ user, project: String(id) })}`} aria-current={id === chosen}>
              {name} {isPrivate && <small>private</small>}
            </a>
          ))}
        </nav>
        <nav aria-label="Users">
          <small>View as</small>
          {USERS.map((name) => (
            <a
              key={name}
              href={`?${new URLSearchParams({ user: name, ...(invitation && { invitation }) })}`}
              aria-current={name === user}
            >
              {name}
            </a>
          ))}
        </nav>
      </header>
      {invitation && <AcceptInvitation code={invitation} user={user} />}
      {chosen > 0 && <Board projectId={chosen} />}
      {data && !chosen && !invitation && (
        <p className="notice">You are in no organisation yet. Ask a member for an invitation.</p>
      )}
    </>
  );
}

createRoot(document.getElementById('app') as HTMLElement).render(
  <ApolloProvider client={client}>
    <App />
  </ApolloProvider>,
);
