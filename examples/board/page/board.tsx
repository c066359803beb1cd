import { useMutation, useQuery, useSubscription } from '@apollo/client/react';
import { type DragEvent, useState } from 'react';
import { Card } from './card.js';
import { Feed } from './feed.js';
import { Find } from './find.js';
import { Field, FormError, onSubmit } from './form.js';
import {
  BoardDocument,
  CreateCardDocument,
  DropCardDocument,
  type LabelFragment,
  type LaneCardsFragment,
  LaneChangedDocument,
} from './generated/documents.js';
import { Invite } from './invitation.js';
import { Labels } from './labels.js';

export function Board({ projectId }: { projectId: number }) {
  const { data, previousData, error } = useQuery(BoardDocument, { variables: { id: projectId } });
  const project = (data ?? previousData)?.project;
  if (error || project === null) return <p role="alert">{error?.message ?? 'There is no such project.'}</p>;
  if (!project) return null;
  return (
    <main>
      <div className="lanes">
        {project.lanes.nodes.map((lane) => (
          <Lane key={lane.id} lane={lane} labels={project.labels.nodes} />
        ))}
      </div>
      <aside>
        <Find projectId={projectId} />
        <Feed project={project} />
        <Labels project={project} />
        <Invite orgId={project.orgId} />
      </aside>
    </main>
  );
}

/** The place that a card takes among a lane's other cards, if it is dropped here. */
function indexAt({ currentTarget, clientY }: DragEvent): number {
  const others = [...currentTarget.querySelectorAll('article:not(.dragged)')].map((card) =>
    card.getBoundingClientRect(),
  );
  return others.filter(({ top, height }) => top + height / 2 < clientY).length;
}

function Lane({ lane, labels }: { lane: LaneCardsFragment & { name: string }; labels: LabelFragment[] }) {
  useSubscription(LaneChangedDocument, { variables: { lane: lane.id } });
  const [dropCard, dropping] = useMutation(DropCardDocument, { errorPolicy: 'all' });
  const [createCard, creating] = useMutation(CreateCardDocument, { errorPolicy: 'all' });
  const [isTarget, setIsTarget] = useState(false);

  function drop(event: DragEvent) {
    event.preventDefault();
    setIsTarget(false);
    const card = Number(event.dataTransfer.getData('card'));
    if (card) void dropCard({ variables: { lane: lane.id, card, index: indexAt(event) } });
  }

  return (
    <section
      aria-label={lane.name}
      className={isTarget ? 'target' : undefined}
      onDragOver={(event) => (event.preventDefault(), setIsTarget(true))}
      onDragLeave={() => setIsTarget(false)}
      onDrop={drop}
    >
      <h2>
        {lane.name} <small>{lane.cards.totalCount}</small>
      </h2>
      {lane.cards.nodes.map((card) => (
        <Card key={card.id} card={card} labels={labels} />
      ))}
      <form
        onSubmit={onSubmit((form) => createCard({ variables: { lane: lane.id, title: String(form.get('title')) } }))}
      >
        <Field name="title" placeholder="+ Add a card" aria-label="Add a card" error={creating.error} />
      </form>
      <FormError error={creating.error} fields={['title']} />
      {dropping.error && <p role="alert">{dropping.error.message}</p>}
    </section>
  );
}
