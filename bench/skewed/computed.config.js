import { sql } from '../../dist/index.js';
import rules from './rules.config.js';

export default {
  ...rules,
  computed: { Ticket: { lowerTitle: { type: 'String', sql: (ticket) => sql`lower(${ticket.title})` } } },
};
