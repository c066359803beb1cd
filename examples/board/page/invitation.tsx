import { useMutation } from '@apollo/client/react';
import { AcceptInvitationDocument, InviteDocument } from './generated/documents.js';

export function Invite({ orgId }: { orgId: number }) {
  const [invite, { data, error }] = useMutation(InviteDocument, { variables: { org: orgId }, errorPolicy: 'all' });
  const code = data?.createInvitation.invitation?.code;
  // The example has no login, so the link also says who follows it.
  const link = code && `${location.origin}/?${new URLSearchParams({ user: 'newcomer', invitation: code })}`;
  return (
    <div>
      <h2>Invite someone</h2>
      <p>An invitation lets one person join this organisation.</p>
      <button className="action" onClick={() => void invite()}>
        Make an invitation
      </button>
      {link && (
        <p>
          <a href={link}>{link}</a>
        </p>
      )}
      {error && <p role="alert">{error.message}</p>}
    </div>
  );
}

/** After a mutation of your own the cache fetches everything on screen again, so the new projects appear. */
export function AcceptInvitation({ code, user }: { code: string; user: string }) {
  const [accept, { data, error }] = useMutation(AcceptInvitationDocument, { variables: { code }, errorPolicy: 'all' });
  if (data) return null;
  return (
    <div className="notice">
      You have an invitation to an organisation.
      <button className="action" onClick={() => void accept()}>
        Accept as {user}
      </button>
      {error && <p role="alert">{error.message}</p>}
    </div>
  );
}
