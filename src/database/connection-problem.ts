import { ApiError, messageOf } from '../model/errors.js';
import { asSentence } from '../model/wording.js';
import { faultOf } from './faults.js';
import { tlsAdvice } from './tls.js';

const NEEDS_ENCRYPTION =
  'the account uses caching_sha2_password or sha256_password, which must encrypt the password. Add sslmode=require to the URL or, on a network that you trust, allowPublicKeyRetrieval=true.';

/** Whether a problem has a cure in the URL. It then quotes nothing from a request, and may be logged. */
export function isAboutSetup(problem: string): boolean {
  return problem === NEEDS_ENCRYPTION || !!tlsAdvice(problem);
}

/** Why a database could not be used, and what to try. For the operator: it may hold the server's own words. */
export function connectionProblem(error: unknown): string {
  const cause = error instanceof ApiError ? error.cause : error;
  const { kind, originalMessage, cause: inner, reason: given } = faultOf(cause) as Record<string, string | undefined>;
  const reason =
    kind === 'DatabaseNotReachable'
      ? 'nothing answers at that host and port'
      : (inner ?? given ?? originalMessage ?? messageOf(cause)) || 'the connection was refused';
  // The driver's own advice names options that a URL of ours does not have.
  if (/\bno: 45044\b|^RSA public key is not available/.test(reason)) return NEEDS_ENCRYPTION;
  return `${asSentence(reason)} ${tlsAdvice(reason) ?? 'Check the URL, and that the server is running.'}`;
}
