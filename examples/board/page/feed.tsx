import { useSubscription } from '@apollo/client/react';
import { FeedChangedDocument, type FeedFragment } from './generated/documents.js';

const TIME = new Intl.DateTimeFormat(undefined, { timeStyle: 'short' });
const DAY = new Intl.DateTimeFormat(undefined, { month: 'short', day: 'numeric' });

const when = (at: Date) => (at.toDateString() === new Date().toDateString() ? TIME : DAY).format(at);

export function Feed({ project }: { project: FeedFragment }) {
  useSubscription(FeedChangedDocument, { variables: { project: project.id } });
  const { activities } = project;
  return (
    <div>
      <h2>Activity</h2>
      {activities.nodes.length === 0 && <p>Nothing has happened yet.</p>}
      <ol aria-label="Activity" aria-live="polite">
        {activities.nodes.map(({ id, at, actor, summary }) => (
          <li key={id}>
            <span>
              <b>{actor}</b> {summary}
            </span>
            <time dateTime={at}>{when(new Date(at))}</time>
          </li>
        ))}
      </ol>
    </div>
  );
}
