import { readFileSync, writeFileSync } from 'node:fs';

// Writes the last run's figures between the markers in the README and the performance page, and draws the chart.

process.chdir(import.meta.dirname);
const { machine, peers, rules, size, scale, live, limits, start, soak } = JSON.parse(
  readFileSync('.work/results.json', 'utf8'),
);
const SERVERS = ['Edgewright', 'PostGraphile 4', 'PostGraphile 5', 'Pothos'];

const figure = (value) => (value === undefined ? '' : Number(value.toPrecision(3)).toLocaleString('en'));
const table = (head, rows) =>
  [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
const against = (ratio, target, most = false) =>
  `${ratio.toFixed(Math.abs(ratio - target) < 0.005 ? 3 : 2)}x, ${(most ? ratio <= target : ratio >= target) ? 'meets' : '**misses**'} ${target}x`;
const each = (results, cells) => Object.entries(results).map(([name, result]) => [name, ...cells(result, name)]);

const faster = (result) => Math.max(result['PostGraphile 4'].rate, result['PostGraphile 5'].rate);
const isSmall = (work) => /^(One|Page)/.test(work);
function ratios(result, work) {
  const { rate } = result.Edgewright;
  const [postgraphile, pothos] = work.includes('filtered') ? [1.5] : work.includes(' x ') ? [2, 3] : [1, 1.5];
  const overPothos = rate / result.Pothos.rate;
  return [
    against(rate / (isSmall(work) ? result['PostGraphile 5'].rate : faster(result)), postgraphile),
    pothos ? against(overPothos, pothos) : `${overPothos.toFixed(2)}x`,
  ];
}
const pair = (results, [a, b], key, target) =>
  each(results, (result) => [
    figure(result[a][key]),
    figure(result[b][key]),
    against(key === 'rate' ? result[a].rate / result[b].rate : result[b][key] / result[a][key], target, true),
  ]);

const delivery = live['Delivery over SSE']['1,000 subscribers'];
const writes = live['Add, remove, by subscriptions'];
const [slowest, { ms }] = Object.entries(limits.Refusals).sort((a, b) => b[1].ms - a[1].ms)[0];

const SECTIONS = {
  machine: `Measured on ${machine}.`,
  headline: table(
    ['Requests a second', 'Edgewright', 'The faster PostGraphile', 'Hand-written Pothos'],
    each(peers, (result) => [
      figure(result.Edgewright.rate),
      ...[faster(result), result.Pothos.rate].map(
        (rate) => `${figure(rate)} (${(result.Edgewright.rate / rate).toFixed(2)}x)`,
      ),
    ]).filter(([work]) => !work.includes('filtered')),
  ),
  rates: table(
    ['Work', ...SERVERS, 'SQL alone'],
    each(peers, (result) => [...SERVERS, 'SQL alone'].map((name) => figure(result[name]?.rate))),
  ),
  targets: table(['Work', 'Against PostGraphile', 'Against Pothos'], each(peers, ratios)),
  costs: table(
    ['Work', ...SERVERS],
    each(peers, (result) =>
      SERVERS.map((name) => ['p99', 'megabytes', 'statements'].map((key) => figure(result[name][key])).join(' / ')),
    ),
  ),
  rules: table(['Requests a second', 'No rules', 'Rules', 'Cost'], pair(rules, ['No rules', 'Rules'], 'rate', 1.15)),
  size: table(
    ['Median ms', '100 links', '100,000 links', 'Ratio'],
    pair(size, ['100 links', '100,000 links'], 'p50', 1.5),
  ),
  scale: table(
    ['', 'The data', 'Ten times the data', 'Ratio'],
    [
      ['p50', 'median ms'],
      ['megabytes', 'MB'],
    ].flatMap(([key, unit]) =>
      pair(scale, ['1x', '10x'], key, 1.3).map(([work, ...cells]) => [`${work}, ${unit}`, ...cells]),
    ),
  ),
  soak: `Resident memory in each of five minutes under every workload in turn: ${Object.values(
    soak['Every workload in turn'],
  )
    .map(({ megabytes }) => megabytes)
    .join(', ')} MB.`,
  live: `The first subscriber has the event after ${figure(delivery.firstMs)} ms, half of them after ${figure(delivery.medianMs)} ms, and the last after ${figure(delivery.lastMs)} ms. Adding and removing links runs at ${figure(writes.Off.rate)} requests a second with subscriptions off, and ${figure(writes.On.rate)} with them on.`,
  limits: `Of ${Object.keys(limits.Refusals).length} oversized requests, the slowest to be refused was "${slowest}", in ${figure(ms)} ms.`,
  start: table(
    ['Schema', 'Warm start, s', 'MB', 'Peak MB', 'First start, s', 'Peak MB'],
    each(start['Start-up'], (result) =>
      ['warmSeconds', 'warmMegabytes', 'warmPeak', 'coldSeconds', 'coldPeak'].map((key) => figure(result[key])),
    ),
  ),
};

for (const path of ['../README.md', '../docs/performance.md']) {
  writeFileSync(
    path,
    readFileSync(path, 'utf8').replace(
      /(<!-- (\w+) -->)[^]*?(<!-- \/\2 -->)/g,
      (_, open, name, close) => `${open}\n\n${SECTIONS[name]}\n\n${close}`,
    ),
  );
}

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
  '../docs/performance.svg',
  `<svg xmlns="http://www.w3.org/2000/svg" ${frame} font-family="sans-serif" font-size="12" fill="#222">\n<rect ${frame} fill="#fff"/>\n${groups.join('\n')}\n</svg>\n`,
);
