import type { ApiOptions } from 'edgewright';

/** For each lane, its cards. A card's labels follow its title after a `#`. */
type Lanes = Record<string, string[]>;

const HUES = { bug: 4, design: 270, docs: 200, speed: 140 };

const DAY = 24 * 60 * 60 * 1000;
/** Nobody has touched this card for a month, so the job finds it at the first start. */
const FORGOTTEN = 'Smaller fonts on first load #speed';
/** In how many days a card is due, by the first word of its title. */
const DUE: Record<string, number> = { Footer: -2, Translate: -5, Cache: 7 };

const WEBSITE: Lanes = {
  Backlog: [
    'Dark theme for the docs #design#docs',
    'Search forgets its last word #bug',
    'Translate the tutorial #docs',
  ],
  'In progress': ['New pricing page #design', 'Footer overlaps on phones #bug#design'],
  Review: ['Cache the release notes #speed', FORGOTTEN],
  Done: ['Move the blog #docs', 'Fix the sign-up link #bug'],
};
const LAUNCH: Lanes = { Ideas: ['A name for version 2 #design'], Planned: ['Write the announcement #docs'], Done: [] };
const OVENS: Lanes = { 'To do': ['Order rye flour', 'Second oven runs cold #bug'], Done: ['New price tags #design'] };

/** The example has no build step, so its Prisma Client is untyped. */
export type Prisma = NonNullable<ApiOptions['prisma']>;

export async function seed(prisma: Prisma) {
  async function addProject(data: object, lanes: Lanes) {
    const create = Object.entries(HUES).map(([name, hue]) => ({ name, hue }));
    const project = await prisma.project.create({ data: { ...data, labels: { create } }, include: { labels: true } });
    for (const [position, [name, lines]] of Object.entries(lanes).entries()) {
      const cards = lines.map((line, place) => {
        const [title = '', ...names] = line.split('#');
        const labels = project.labels.filter((label: { name: string }) => names.includes(label.name));
        const days = DUE[title.split(' ')[0] ?? ''];
        return {
          title: title.trim(),
          position: place,
          dueAt: days === undefined ? null : new Date(Date.now() + days * DAY),
          updatedAt: line === FORGOTTEN ? new Date(Date.now() - 30 * DAY) : undefined,
          labels: { create: labels.map(({ id }: { id: number }) => ({ labelId: id })) },
        };
      });
      await prisma.lane.create({ data: { projectId: project.id, name, position, cards: { create: cards } } });
    }
  }
  const addOrg = (name: string, users: string[]) =>
    prisma.org.create({ data: { name, memberships: { create: users.map((id) => ({ user: { create: { id } } })) } } });

  const studio = await addOrg('Studio', ['designer', 'developer']);
  const bakery = await addOrg('Bakery', ['baker']);
  await prisma.user.create({ data: { id: 'newcomer' } });
  await addProject({ orgId: studio.id, name: 'Website' }, WEBSITE);
  await addProject(
    { orgId: studio.id, name: 'Launch', isPrivate: true, members: { connect: { id: 'designer' } } },
    LAUNCH,
  );
  await addProject({ orgId: bakery.id, name: 'Ovens' }, OVENS);
}
