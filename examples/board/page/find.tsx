import { skipToken, useQuery } from '@apollo/client/react';
import { useDeferredValue, useState } from 'react';
import { FindCardsDocument } from './generated/documents.js';

/** Lists a project's cards by a search, by being overdue, or by both. The database ranks and filters them. */
export function Find({ projectId }: { projectId: number }) {
  const [text, setText] = useState('');
  const [onlyOverdue, setOnlyOverdue] = useState(false);
  const search = useDeferredValue(text.trim());
  const isActive = search !== '' || onlyOverdue;
  const where = { projectId: { equals: projectId }, ...(onlyOverdue && { overdue: { equals: true } }) };
  const { data, previousData, error } = useQuery(
    FindCardsDocument,
    // A card becomes overdue with no mutation, which no cache can know.
    isActive ? { variables: { search, where }, fetchPolicy: 'cache-and-network' } : skipToken,
  );
  const cards = isActive ? (data ?? previousData)?.cards : undefined;
  return (
    <div>
      <div className="find">
        <input
          type="search"
          placeholder="Search"
          aria-label="Search"
          onChange={({ target }) => setText(target.value)}
        />
        <label>
          <input type="checkbox" onChange={({ target }) => setOnlyOverdue(target.checked)} /> Overdue
        </label>
      </div>
      {error && <p role="alert">{error.message}</p>}
      {cards?.totalCount === 0 && <p>No card matches.</p>}
      <ol aria-label="Found" aria-live="polite">
        {cards?.nodes.map(({ id, title, overdue, lane }) => (
          <li key={id}>
            <span>{title}</span>
            <small className={overdue ? 'overdue' : undefined}>{overdue ? `${lane?.name}, overdue` : lane?.name}</small>
          </li>
        ))}
      </ol>
      {cards && cards.totalCount > cards.nodes.length && <p>And {cards.totalCount - cards.nodes.length} more.</p>}
    </div>
  );
}
