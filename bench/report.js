import { readFileSync, writeFileSync } from 'node:fs';

// Writes the last run's figures between the markers in the README and the performance page, and draws the chart.
// The figures of a part that has not been run stay as they are.

process.chdir(import.meta.dirname);
const { machine, deployed, skewed, rows, peers, rules, size, scale, tree, live, limits, start, built, soak } =
  JSON.parse(readFileSync('.work/results.json', 'utf8'));
const SERVERS = ['Edgewright', 'PostGraphile 4', 'PostGraphile 5', 'Pothos'];

const figure = (value) => (value === undefined ? '' : Number(value.toPrecision(3)).toLocaleString('en'));
const table = (head, rows) =>
  [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
const times = (ratio) => `${ratio.toFixed(2)}x`;
const each = (results, cells) => Object.entries(results).map(([name, result]) => [name, ...cells(result, name)]);

const RLS = 'PostGraphile 5, RLS';
const pair = (results, [a, b], key) =>
  each(results, (result) => [figure(result[a][key]), figure(result[b][key]), times(result[b][key] / result[a][key])]);
const besidePolicies = (results) =>
  table(
    ['Requests a second', 'Edgewright, with rules', 'PostGraphile 5, with row-level security', 'Ratio'],
    each(results, (result) => [
      figure(result.Edgewright.rate),
      figure(result[RLS].rate),
      times(result.Edgewright.rate / result[RLS].rate),
    ]),
  );
const launch = built?.['First answer'];

const delivery = live?.['Delivery over SSE']['1,000 subscribers'];
const writes = live?.['Add, remove, by subscriptions'];
const [slowest, refusal] = Object.entries(limits?.Refusals ?? {}).sort((a, b) => b[1].ms - a[1].ms)[0] ?? [];

const SECTIONS = {
  machine: machine && `Measured on ${machine}.`,
  headline: deployed && besidePolicies(deployed),
  skewed: skewed && besidePolicies(skewed),
  rows:
    rows &&
    table(
      ['Rows read', ...Object.keys(Object.values(rows['Rows read'])[0])],
      each(rows['Rows read'], (counts) =>
        Object.keys(Object.values(rows['Rows read'])[0]).map((name) => counts[name]?.toLocaleString('en') ?? 'not run'),
      ),
    ),
  deployed:
    deployed &&
    table(
      ['Requests a second', 'Edgewright', 'With subscriptions', RLS, 'PostGraphile 5, no rules'],
      each(deployed, (result) =>
        ['Edgewright', 'With subscriptions', RLS, 'PostGraphile 5, no rules'].map((name) => figure(result[name]?.rate)),
      ),
    ),
  tree:
    tree &&
    table(
      ['Request', 'Median ms'],
      each(tree.Tree, ({ ms }) => [figure(ms)]),
    ),
  built:
    built &&
    table(
      ['Server', 'Seconds', 'Against Pothos'],
      each(launch, ({ seconds }) => [figure(seconds), times(seconds / launch['Hand-written Pothos'].seconds)]),
    ),
  rates:
    peers &&
    table(
      ['Work', ...SERVERS, 'SQL alone'],
      each(peers, (result) => [...SERVERS, 'SQL alone'].map((name) => figure(result[name]?.rate))),
    ),
  costs:
    peers &&
    table(
      ['Work', ...SERVERS],
      each(peers, (result) =>
        SERVERS.map((name) => ['p99', 'megabytes', 'statements'].map((key) => figure(result[name][key])).join(' / ')),
      ),
    ),
  rules:
    rules && table(['Requests a second', 'No rules', 'Rules', 'Ratio'], pair(rules, ['No rules', 'Rules'], 'rate')),
  size:
    size &&
    table(['Median ms', '100 links', '100,000 links', 'Ratio'], pair(size, ['100 links', '100,000 links'], 'p50')),
  scale:
    scale &&
    table(
      ['', 'The data', 'Ten times the data', 'Ratio'],
      [
        ['p50', 'median ms'],
        ['megabytes', 'MB'],
      ].flatMap(([key, unit]) =>
        pair(scale, ['1x', '10x'], key).map(([work, ...cells]) => [`${work}, ${unit}`, ...cells]),
      ),
    ),
  soak:
    soak &&
    `Resident memory in each of five minutes under every workload in turn: ${Object.values(
      soak['Every workload in turn'],
    )
      .map(({ megabytes }) => megabytes)
      .join(', ')} MB.`,
  live:
    live &&
    `The first subscriber has the event after ${figure(delivery.firstMs)} ms, half of them after ${figure(delivery.medianMs)} ms, and the last after ${figure(delivery.lastMs)} ms. Adding and removing links runs at ${figure(writes.Off.rate)} requests a second with subscriptions off, and ${figure(writes.On.rate)} with them on.`,
  limits:
    limits &&
    `Of ${Object.keys(limits.Refusals).length} oversized requests, the slowest to be refused was "${slowest}", in ${figure(refusal.ms)} ms.`,
  start:
    start &&
    table(
      ['Schema', 'Warm start, s', 'MB', 'Peak MB', 'First start, s', 'Peak MB'],
      each(start['Start-up'], (result) =>
        ['warmSeconds', 'warmMegabytes', 'warmPeak', 'coldSeconds', 'coldPeak'].map((key) => figure(result[key])),
      ),
    ),
};

for (const path of ['../README.md', '../docs/performance.md']) {
  writeFileSync(
    path,
    readFileSync(path, 'utf8').replace(/(<!-- (\w+) -->)[^]*?(<!-- \/\2 -->)/g, (old, open, name, close) =>
      SECTIONS[name] ? `${open}\n\n${SECTIONS[name]}\n\n${close}` : old,
    ),
  );
}

if (!peers) process.exit();

const COLOURS = ['#0b6bcb', '#8c96a3', '#5b6572', '#c9ced6'];
const groups = Object.entries(peers).map(([work, result], g) => {
  const [top, most] = [16 + g * 84, Math.max(...SERVERS.map((name) => result[name].rate))];
  const bars = SERVERS.map((name, i) => {
    const [y, width] = [top + i * 17, Math.round((result[name].rate / most) * 400)];
    return `<rect x="170" y="${y}" width="${width}" height="14" fill="${COLOURS[i]}"/><text x="${176 + width}" y="${y + 11}">${figure(result[name].rate)} ${name}</text>`;
  });
  return [`<text x="12" y="${top + 37}" font-weight="bold">${work}</text>`, ...bars].join('\n');
});
const frame = `width="730" height="${16 + groups.length * 84}"`;
writeFileSync(
  '../docs/images/performance.svg',
  `<svg xmlns="http://www.w3.org/2000/svg" ${frame} font-family="sans-serif" font-size="12" fill="#222">\n<rect ${frame} fill="#fff"/>\n${groups.join('\n')}\n</svg>\n`,
);
