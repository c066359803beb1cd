import fc from 'fast-check';

// The `workshop` fixture in memory, written from the contract and not from the code.

type Kind = 'Crew' | 'Tool' | 'Job' | 'Van' | 'Site';
type Member = Exclude<Kind, 'Crew'>;
interface Link {
  kind: Member;
  crew: number;
  id: number;
  days: number;
}

export class Workshop {
  rows: Record<Kind, number[]> = { Crew: [], Tool: [], Job: [], Van: [], Site: [] };
  names: Record<number, string> = {};
  /** In each crew's order. */
  links: Link[] = [];
  released: Link[] = [];

  need(kind: Kind, id: number) {
    if (!this.rows[kind].includes(id)) throw 'NOT_FOUND';
  }
  create(kind: Kind, id: number) {
    if (this.rows[kind].includes(id)) throw 'CONFLICT';
    this.rows[kind].push(id);
    if (kind === 'Crew') this.names[id] = '';
  }
  find(kind: Member, crew: number, id: number) {
    this.need('Crew', crew);
    this.need(kind, id);
    return this.links.find((link) => link.kind === kind && link.crew === crew && link.id === id);
  }
  require(crew: number, id: number) {
    const link = this.find('Tool', crew, id);
    if (!link) throw 'NOT_FOUND';
    return link;
  }
  unlink(test: (link: Link) => boolean) {
    this.released.push(...this.links.filter(test));
    this.links = this.links.filter((link) => !test(link));
  }
  add(kind: Member, crew: number, id: number, days?: number) {
    let link = this.find(kind, crew, id);
    if (!link && (kind === 'Job' || kind === 'Van')) this.unlink((other) => other.kind === kind && other.id === id);
    if (!link) this.links.push((link = { kind, crew, id, days: 0 }));
    link.days = days ?? link.days;
    return link;
  }
  move(link: Link, index: number) {
    const own = this.links
      .filter((other) => other.kind === 'Tool' && other.crew === link.crew && other !== link)
      .toSpliced(index, 0, link);
    this.links = [...this.links.filter((other) => !own.includes(other)), ...own];
  }
  set(kind: Member, crew: number, list: number[], days?: number) {
    this.need('Crew', crew);
    const kept = list.map((id) => this.add(kind, crew, id, days));
    this.unlink((link) => link.kind === kind && link.crew === crew && !kept.includes(link));
    this.links = [...this.links.filter((link) => !kept.includes(link)), ...kept];
  }
  delete(kind: Kind, id: number) {
    this.need(kind, id);
    this.rows[kind] = this.rows[kind].filter((other) => other !== id);
    this.unlink((link) => (kind === 'Crew' ? link.crew === id : link.kind === kind && link.id === id));
  }
  /** The end of a mutation field. */
  sweep() {
    for (const { kind, id } of this.released.splice(0).filter((link) => link.kind === 'Tool' || link.kind === 'Job')) {
      if (!this.links.some((link) => link.kind === kind && link.id === id)) {
        this.rows[kind] = this.rows[kind].filter((other) => other !== id);
      }
    }
  }

  copy() {
    return Object.assign(new Workshop(), structuredClone({ ...this }));
  }

  /** As `dump` gives them, with loans in each crew's order and no positions. */
  tables() {
    const rows = (kind: Kind) => this.rows[kind].toSorted((a, b) => a - b);
    const of = (kind: Member) => this.links.filter((link) => link.kind === kind).sort((a, b) => a.crew - b.crew);
    const children = (kind: Member) =>
      rows(kind).map((id) => ({ id, crewId: of(kind).find((link) => link.id === id)?.crew ?? null }));
    return {
      Crew: rows('Crew').map((id) => ({ id, name: this.names[id] })),
      Tool: rows('Tool').map((id) => ({ id })),
      Site: rows('Site').map((id) => ({ id })),
      Job: children('Job'),
      Van: children('Van'),
      Loan: of('Tool').map(({ crew, id, days }) => ({ crewId: crew, toolId: id, days })),
      _CrewToSite: of('Site')
        .sort((a, b) => a.crew - b.crew || a.id - b.id)
        .map(({ crew, id }) => ({ A: crew, B: id })),
    };
  }
}

export type Step = [field: string, apply: (shop: Workshop) => unknown];

function stepsFor(kind: Member, crew: number, id: number, list: number[], n: number): Step[] {
  const arg = kind.toLowerCase();
  const ends = `crew: {id: ${crew}}, ${arg}: {id: ${id}}`;
  const days = kind === 'Tool' && n > 1 ? n : undefined;
  const edge = days ? `, edge: {days: ${days}}` : '';
  const entries = `[${list.map((member) => `{${arg}: {id: ${member}}${edge}}`)}]`;
  const nested = (change: string) => `updateCrew(crew: {id: ${crew}}, data: {${arg}s: {${change}}})`;
  const remove = (shop: Workshop) => ((link) => shop.unlink((other) => other === link))(shop.find(kind, crew, id));
  const createLinked = (shop: Workshop) => (
    shop.need('Crew', crew),
    shop.create(kind, id),
    shop.add(kind, crew, id, days)
  );
  const members = (shop: Workshop, of: number) => shop.links.filter((link) => link.kind === kind && link.crew === of);

  const common: Step[] = [
    [`createCrew(data: {id: ${crew}})`, (shop) => shop.create('Crew', crew)],
    [
      `createCrew(data: {id: ${crew}, ${arg}s: {add: ${entries}}})`,
      (shop) => (shop.create('Crew', crew), shop.set(kind, crew, list, days)),
    ],
    [`create${kind}(data: {id: ${id}})`, (shop) => shop.create(kind, id)],
    [nested(`create: [${kind === 'Tool' ? `{tool: {id: ${id}}${edge}}` : `{id: ${id}}`}]`), createLinked],
    [`add${kind}ToCrew(${ends}${edge})`, (shop) => shop.add(kind, crew, id, days)],
    [`remove${kind}FromCrew(${ends})`, remove],
    [`set${kind}sOfCrew(crew: {id: ${crew}}, ${arg}s: ${entries})`, (shop) => shop.set(kind, crew, list, days)],
    [
      nested(`remove: [{id: ${id}}], add: ${entries}`),
      (shop) => (remove(shop), list.forEach((member) => shop.add(kind, crew, member, days))),
    ],
    [
      nested(`removeWhere: ${kind === 'Tool' ? `{node: {id: {gt: ${id}}}}` : `{id: {gt: ${id}}}`}`),
      (shop) => (
        shop.need('Crew', crew),
        shop.unlink((link) => link.kind === kind && link.crew === crew && link.id > id)
      ),
    ],
    [`delete${kind}(${arg}: {id: ${id}})`, (shop) => shop.delete(kind, id)],
    [
      `updateCrews(where: {${arg}s: {some: {}}}, data: {name: "n${n}"})`,
      (shop) =>
        shop.rows.Crew.filter((other) => members(shop, other).length).forEach((other) => (shop.names[other] = `n${n}`)),
    ],
    n < 2
      ? [`deleteCrew(crew: {id: ${crew}})`, (shop) => shop.delete('Crew', crew)]
      : [
          `deleteCrews(where: {id: {gt: ${crew}}, ${arg}s: {some: {}}})`,
          (shop) =>
            shop.rows.Crew.filter((other) => other > crew && members(shop, other).length).forEach((other) =>
              shop.delete('Crew', other),
            ),
        ],
  ];
  const mirrored: Step[] = [
    [`addCrewTo${kind}(${ends}${edge})`, (shop) => shop.add(kind, crew, id, days)],
    [`removeCrewFrom${kind}(${ends})`, remove],
    [
      `setCrewsOf${kind}(${arg}: {id: ${id}}, crews: [{crew: {id: ${crew}}${edge}}])`,
      (shop) => (
        shop.add(kind, crew, id, days),
        shop.unlink((link) => link.kind === kind && link.id === id && link.crew !== crew)
      ),
    ],
  ];
  const edges: Step[] = [
    [`updateToolInCrew(${ends}, edge: {days: ${n}})`, (shop) => (shop.require(crew, id).days = n)],
    [`moveToolInCrew(${ends}, index: ${n})`, (shop) => shop.move(shop.require(crew, id), n)],
  ];
  const byKey: Step[] = [
    [`create${kind}(data: {id: ${id}, crewId: ${crew}})`, createLinked],
    [`update${kind}(${arg}: {id: ${id}}, data: {crew: {connect: {id: ${crew}}}})`, (shop) => shop.add(kind, crew, id)],
    [
      `update${kind}s(where: {id: {lte: ${id}}}, data: {crewId: null})`,
      (shop) => shop.unlink((link) => link.kind === kind && link.id <= id),
    ],
  ];
  return [...common, ...{ Tool: [...mirrored, ...edges, ...edges], Site: mirrored, Job: byKey, Van: byKey }[kind]];
}

const id = fc.integer({ min: 1, max: 4 });

export const workshopStep: fc.Arbitrary<Step> = fc.noBias(
  fc
    .tuple(
      fc.constantFrom<Member>('Tool', 'Tool', 'Job', 'Van', 'Site'),
      fc.integer({ min: 1, max: 3 }),
      id,
      fc.uniqueArray(id, { maxLength: 3 }),
      fc.nat(3),
      fc.nat(1000),
    )
    .map(([kind, crew, member, list, n, choice]) => {
      const steps = stepsFor(kind, crew, member, list, n);
      return steps[choice % steps.length];
    }),
);
