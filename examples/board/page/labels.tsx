import { useMutation, useSubscription } from '@apollo/client/react';
import type { CSSProperties } from 'react';
import { Field, FormError, onSubmit } from './form.js';
import {
  CreateLabelDocument,
  ProjectLabelsChangedDocument,
  type ProjectLabelsFragment,
} from './generated/documents.js';

export function Labels({ project }: { project: ProjectLabelsFragment }) {
  useSubscription(ProjectLabelsChangedDocument, { variables: { project: project.id } });
  const [createLabel, { error }] = useMutation(CreateLabelDocument, { errorPolicy: 'all' });

  function add(form: FormData) {
    const data = { projectId: project.id, name: String(form.get('name')), hue: Number(form.get('hue')) };
    return createLabel({ variables: { data } });
  }

  return (
    <div>
      <h2>Labels</h2>
      {project.labels.nodes.map(({ id, name, hue }) => (
        <span key={id} className="label" style={{ '--hue': hue } as CSSProperties}>
          {name}
        </span>
      ))}
      <form aria-label="New label" onSubmit={onSubmit(add)}>
        <Field name="name" placeholder="Name" aria-label="Name" error={error} />
        <Field name="hue" type="number" placeholder="Hue" aria-label="Hue" error={error} />
        <button className="action">Add</button>
      </form>
      <FormError error={error} fields={['name', 'hue']} />
    </div>
  );
}
