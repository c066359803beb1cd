import { useMutation, useSubscription } from '@apollo/client/react';
import { type CSSProperties, useState } from 'react';
import {
  type CardFragment,
  DeleteCardDocument,
  type LabelFragment,
  LabelsChangedDocument,
  SetLabelsDocument,
} from './generated/documents.js';

/** `labels` are the project's. Those that the card lacks show while it is being edited. */
export function Card({ card, labels }: { card: CardFragment; labels: LabelFragment[] }) {
  useSubscription(LabelsChangedDocument, { variables: { card: card.id } });
  const [setLabels, labelling] = useMutation(SetLabelsDocument, { errorPolicy: 'all' });
  const [deleteCard, deleting] = useMutation(DeleteCardDocument, { variables: { card: card.id }, errorPolicy: 'all' });
  const [isEditing, setIsEditing] = useState(false);
  const [isDragged, setIsDragged] = useState(false);
  const error = labelling.error ?? deleting.error;
  const has = (label: LabelFragment) => card.labels.nodes.some(({ id }) => id === label.id);

  function toggle(label: LabelFragment) {
    const chosen = labels.filter((other) => has(other) !== (other === label));
    void setLabels({ variables: { card: card.id, labels: chosen.map(({ id }) => ({ label: { id } })) } });
  }

  return (
    <article
      draggable
      className={isDragged ? 'dragged' : undefined}
      onDragStart={(event) => (event.dataTransfer.setData('card', String(card.id)), setIsDragged(true))}
      onDragEnd={() => setIsDragged(false)}
    >
      <h3>{card.title}</h3>
      <button className="edit" aria-label="Edit" aria-expanded={isEditing} onClick={() => setIsEditing(!isEditing)}>
        ···
      </button>
      {(isEditing ? labels : card.labels.nodes).map((label) => (
        <button
          key={label.id}
          className="label"
          style={{ '--hue': label.hue } as CSSProperties}
          aria-pressed={has(label)}
          disabled={!isEditing}
          onClick={() => toggle(label)}
        >
          {label.name}
        </button>
      ))}
      {isEditing && (
        <button className="delete" onClick={() => void deleteCard()}>
          Delete
        </button>
      )}
      {error && <p role="alert">{error.message}</p>}
    </article>
  );
}
