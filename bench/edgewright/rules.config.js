// Every row passes, so the answers stay the same, but the database must test each one.
const inTenant = ({ tenant }) => ({ tenant });

export default {
  context: () => ({ tenant: 1 }),
  access: {
    Author: { read: inTenant },
    Book: { read: inTenant },
    Credit: { read: () => ({ position: { gte: 0 } }) },
  },
};
