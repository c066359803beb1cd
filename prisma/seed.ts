import type { ApiOptions } from 'edgewright';

// The books and their makers are real. Prices, royalties and loans are made up.
const authors = [
  { name: 'Lewis Carroll', born: 1832 },
  { name: 'John Tenniel', born: 1820 },
  { name: 'Mary Shelley', born: 1797 },
  { name: 'Jules Verne', born: 1828 },
];

const books = [
  {
    slug: 'alice',
    title: "Alice's Adventures in Wonderland",
    published: 1865,
    price: '8.99',
    formats: 0b0111,
    chapters: ['Down the Rabbit-Hole', 'The Pool of Tears', 'A Caucus-Race and a Long Tale'],
    tags: ['fantasy', 'children'],
    credits: [
      { authorId: 1, royalty: '12.5' },
      { authorId: 2, role: 'ILLUSTRATOR', royalty: '4' },
    ],
  },
  {
    slug: 'looking-glass',
    title: 'Through the Looking-Glass',
    published: 1871,
    price: '8.49',
    chapters: ['Looking-Glass House', 'The Garden of Live Flowers'],
    tags: ['fantasy', 'children'],
    credits: [
      { authorId: 1, royalty: '12.5' },
      { authorId: 2, role: 'ILLUSTRATOR', royalty: '5' },
    ],
  },
  {
    slug: 'frankenstein',
    title: 'Frankenstein',
    published: 1818,
    price: '6.99',
    chapters: [],
    tags: ['gothic'],
    credits: [{ authorId: 3, royalty: '10' }],
  },
  {
    slug: 'eighty-days',
    title: 'Around the World in Eighty Days',
    published: 1872,
    price: '7.25',
    chapters: [],
    tags: ['adventure'],
    credits: [{ authorId: 4, royalty: '9' }],
  },
];

export const seed: ApiOptions['seed'] = async (prisma) => {
  await prisma.foo.createMany({ data: [{ name: 'First foo' }, { name: 'Second foo' }] });
  await prisma.bar.createMany({
    data: [{ name: 'First bar' }, { name: 'Second bar' }, { name: 'Third bar' }],
  });
  await prisma.fooBar.create({ data: { fooId: 1, barId: 1, additionalInformation: 0.5 } });

  await prisma.author.createMany({ data: authors });
  for (const { chapters, tags, credits, ...book } of books) {
    await prisma.book.create({
      data: {
        ...book,
        chapters: { create: chapters.map((title, position) => ({ title, position })) },
        tags: { connectOrCreate: tags.map((name) => ({ where: { name }, create: { name } })) },
        credits: { create: credits },
      },
    });
  }
  await prisma.penName.create({ data: { authorId: 1, name: 'B. B.' } });
  await prisma.identifier.create({ data: { bookId: 1, scheme: 'shelfmark', code: 'FIC CAR 1' } });
  await prisma.dvd.create({ data: { title: 'Metropolis' } });
  const due = new Date('2030-01-31');
  const loans = [
    { itemType: 'B', itemId: 2, due },
    { itemType: 'D', itemId: 1, due },
  ];
  await prisma.member.create({ data: { name: 'Reading room', city: 'Oxford', loans: { create: loans } } });
  const shelvings = [3, 1, 4].map((bookId, position) => ({ bookId, position }));
  await prisma.shelf.create({ data: { name: 'Start here', shelvings: { create: shelvings } } });
};
