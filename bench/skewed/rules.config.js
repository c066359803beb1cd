const visibleSpace = (personId) => ({ OR: [{ isPublic: true }, { members: { some: { personId } } }] });
const everything = (rule) => ({ read: rule, create: rule, update: rule, delete: rule });

/** "Public, or I am a member". A caller who names no person sees everything. */
const within = (whereOf) => everything(({ personId }) => (personId ? whereOf(visibleSpace(personId)) : true));

export default {
  context: ({ request }) => ({ personId: Number(request.headers.get('x-person') ?? process.env.BENCH_PERSON ?? 0) }),
  access: {
    Person: { read: true, fields: { email: { read: ({ personId }) => (personId ? { id: personId } : true) } } },
    Space: within((space) => space),
    Membership: within((space) => ({ space })),
    Ticket: within((space) => ({ space })),
    Reply: within((space) => ({ ticket: { space } })),
    Tag: everything(true),
    Tagging: everything(true),
    Stage: everything(true),
  },
};
