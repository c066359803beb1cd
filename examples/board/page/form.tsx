import { CombinedGraphQLErrors, type ErrorLike } from '@apollo/client';
import type { FieldProblem } from 'edgewright';
import { type ComponentProps, type SubmitEvent, useId } from 'react';

/** What is wrong with one value. Each path ends with the value's name, as in `['data', 'title']`. */
function problemsWith(name: string, error: ErrorLike | undefined): FieldProblem[] {
  const errors = CombinedGraphQLErrors.is(error) ? error.errors : [];
  const problems = errors.flatMap(({ extensions }) => (extensions?.fields ?? []) as FieldProblem[]);
  return problems.filter(({ path }) => path.at(-1) === name);
}

/** The server words a problem for programmers, as in "data.hue must be at most 360." */
function wordsFor({ path, rule, message }: FieldProblem): string {
  return rule === 'unique' ? 'This is taken.' : message.replace(path.join('.'), 'This');
}

/** An input, with what the server found wrong with it. The page has no validation of its own. */
export function Field({ error, ...input }: ComponentProps<'input'> & { name: string; error?: ErrorLike }) {
  const id = useId();
  const [problem] = problemsWith(input.name, error);
  return (
    <div className="field">
      <input autoComplete="off" aria-invalid={!!problem} aria-describedby={problem && id} {...input} />
      {problem && (
        <p id={id} role="alert">
          {wordsFor(problem)}
        </p>
      )}
    </div>
  );
}

/** An error that none of the form's fields shows, such as a lost connection. */
export function FormError({ error, fields }: { error?: ErrorLike; fields: string[] }) {
  if (!error || fields.some((name) => problemsWith(name, error).length > 0)) return null;
  return <p role="alert">{error.message}</p>;
}

/** Sends a form, and empties it only if that worked, so that a mistake can be corrected. */
export function onSubmit(send: (values: FormData) => Promise<{ error?: ErrorLike }>) {
  return async (event: SubmitEvent<HTMLFormElement>) => {
    event.preventDefault();
    const form = event.currentTarget;
    const { error } = await send(new FormData(form));
    if (!error) form.reset();
  };
}
