import { GraphQLError } from 'graphql';
import { createRemoteJWKSet, errors, type JWTPayload, jwtVerify, type JWTVerifyGetKey } from 'jose';
import { tokenExpiry } from '../access/expiry.js';
import { ApiError, SetupError } from '../model/errors.js';

/** How `jwtVerifier` checks a token. Give either `secret` or `jwksUrl`. */
export interface JwtOptions {
  /** A shared secret of at least 32 bytes, for HS256, HS384 and HS512. */
  secret?: string;
  /** Where the issuer publishes its public keys. */
  jwksUrl?: string;
  issuer?: string | string[];
  audience?: string | string[];
}

/**
 * Makes a function, for use in `context`, that gives the claims of a request's bearer token.
 * A request with no token has no claims. One with a bad or expired token is refused.
 *
 * @example
 * const verify = jwtVerifier({ secret: process.env.JWT_SECRET });
 * export default defineConfig({ context: async ({ request }) => ({ userId: (await verify(request))?.sub }) });
 */
export function jwtVerifier<Claims extends object = Record<string, unknown>>({
  secret,
  jwksUrl,
  issuer,
  audience,
}: JwtOptions): (request: Request) => Promise<(Claims & JWTPayload) | undefined> {
  if (!secret === !jwksUrl) {
    throw new SetupError('jwtVerifier needs either secret or jwksUrl. Is its environment variable set?');
  }
  if (secret && Buffer.byteLength(secret) < 32) {
    throw new SetupError('The secret given to jwtVerifier must have at least 32 bytes.');
  }
  const key: JWTVerifyGetKey = secret ? () => Buffer.from(secret) : createRemoteJWKSet(new URL(jwksUrl!));
  const algorithms = secret ? ['HS256', 'HS384', 'HS512'] : undefined;

  /** A token with no `kid` may match several keys, as it does while they are rotated. Each is tried. */
  async function verify(token: string): Promise<Claims & JWTPayload> {
    const options = { issuer, audience, algorithms };
    try {
      return (await jwtVerify<Claims>(token, key, options)).payload;
    } catch (error) {
      if (!(error instanceof errors.JWKSMultipleMatchingKeys)) throw error;
      for await (const candidate of error) {
        try {
          return (await jwtVerify<Claims>(token, candidate, options)).payload;
        } catch (failure) {
          if (!(failure instanceof errors.JWSSignatureVerificationFailed)) throw failure;
        }
      }
      throw new errors.JWSSignatureVerificationFailed();
    }
  }

  return async (request) => {
    const header = request.headers.get('authorization');
    if (!header) return undefined;
    try {
      const payload = await verify(header.replace(/^bearer +/i, ''));
      if (payload.exp !== undefined) tokenExpiry.set(request, payload.exp * 1000);
      return payload;
    } catch (error) {
      if (!(error instanceof errors.JOSEError) || /GENERIC|TIMEOUT|JWKS_INVALID/.test(error.code)) {
        throw new ApiError('UNAVAILABLE', 'The keys that verify tokens cannot be fetched. Try again shortly.', {
          cause: error,
        });
      }
      const message =
        error instanceof errors.JWTExpired
          ? 'The token has expired. Sign in again.'
          : 'The Authorization header is not a valid bearer token.';
      throw new GraphQLError(message, {
        extensions: { code: 'FORBIDDEN', http: { status: 401, headers: { 'www-authenticate': 'Bearer' } } },
      });
    }
  };
}
