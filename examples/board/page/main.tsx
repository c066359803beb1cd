import { ApolloClient, ApolloLink, HttpLink, InMemoryCache } from '@apollo/client';
import { GraphQLWsLink } from '@apollo/client/link/subscriptions';
import { ApolloProvider, useQuery } from '@apollo/client/react';
import { createClient } from 'graphql-ws';
import { createRoot } from 'react-dom/client';
import { Board } from './board.js';
import { cacheConfig } from './generated/apollo-cache.js';
import { ProjectsDocument } from './generated/documents.js';

const USERS = ['designer', 'developer', 'baker'];
const address = new URLSearchParams(location.search);
const user = address.get('user') ?? 'designer';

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
  const projects = useQuery(ProjectsDocument).data?.projects.nodes ?? [];
  const chosen = Number(address.get('project') ?? projects[0]?.id);
  return (
    <>
      <header>
        <h1>{projects[0]?.org?.name}</h1>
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
            <a key={name} href={`?user=${name}`} aria-current={name === user}>
              {name}
            </a>
          ))}
        </nav>
      </header>
      {chosen > 0 && <Board projectId={chosen} />}
    </>
  );
}

createRoot(document.getElementById('app') as HTMLElement).render(
  <ApolloProvider client={client}>
    <App />
  </ApolloProvider>,
);
