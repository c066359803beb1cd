import { sharedByCopies } from '../model/shared-state.js';

/** When the token that a request was accepted with runs out, in milliseconds since 1970. */
export const tokenExpiry: WeakMap<object, number> = sharedByCopies('tokenExpiry', () => new WeakMap());
