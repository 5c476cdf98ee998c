const round = (value) => String(Number(value.toPrecision(3)));

function formatTime(ms) {
  if (ms < 1) return `${round(ms * 1000)} µs`;
  return ms < 1000 ? `${round(ms)} ms` : `${round(ms / 1000)} s`;
}

/** A Markdown table. The first row is its head. */
function table(rows) {
  const widths = rows[0].map((_, i) => Math.max(...rows.map((cells) => cells[i].length)));
  return rows
    .toSpliced(
      1,
      0,
      widths.map((width) => '-'.repeat(width)),
    )
    .map((cells) => `| ${cells.map((cell, i) => cell.padEnd(widths[i])).join(' | ')} |`)
    .join('\n');
}

/** What each engine took for each step. */
export function formatResults(results, { n, tinyN, workloads, mismatches }) {
  const engines = Object.keys(results);
  const time = (result) =>
    result?.ms === undefined ? result?.status : formatTime(result.ms) + (result.passes === 0 ? '*' : '');
  const megabytes = (value) => (value > 0 ? `${Math.round(value)} MB` : undefined);
  const peak = (r, steps) => megabytes(Math.max(...steps.map((step) => r[step]?.peakRssMb ?? 0)));
  const row = (label, cell) => [label, ...engines.map((engine) => cell(results[engine]) ?? '-')];
  const errors = engines.flatMap((engine) =>
    Object.entries(results[engine]).flatMap(([step, { error }]) =>
      error ? [`${engine} ${step}: ${error}`] : [],
    ),
  );
  return [
    table([
      ['', ...engines],
      row(`cold start (N=${tinyN})`, (r) => time(r.coldStart)),
      row('bulk load', (r) => time(r.load)),
      row('close after load', (r) => time(r.close)),
      row(`cold start (N=${n})`, (r) => time(r.open)),
      ...workloads.map((name) =>
        row(mismatches.includes(name) ? `${name} (MISMATCH)` : name, (r) => time(r[name])),
      ),
      row('peak RSS, load', (r) => peak(r, ['load', 'close'])),
      row('peak RSS, after open', (r) => peak(r, ['open'])),
      row('peak RSS, workloads', (r) => peak(r, workloads)),
      row('size on disk', (r) => megabytes(r.disk?.mb)),
    ]),
    'Times are per operation. * = too slow to repeat: one pass, no warm-up.\n',
    table([
      ['first call', ...engines],
      ...workloads.map((name) => row(name, (r) => r[name]?.firstMs && formatTime(r[name].firstMs))),
    ]),
    ...errors,
    mismatches.length ? `ANSWERS DIFFER: ${mismatches.join(', ')}\n` : 'No answers differ.\n',
  ].join('\n');
}

/** Figures of the form `{ name, value, unit, target?: { atMost } | { atLeast } }`, each against its target. */
export function formatFigures(figures) {
  const rows = figures.map(({ name, value, unit = '', target }) => {
    const show = (amount) => (unit === 'ms' ? formatTime(amount) : `${round(amount)} ${unit}`.trim());
    if (!target) return [name, show(value), '', ''];
    const isMet = 'atMost' in target ? value <= target.atMost : value >= target.atLeast;
    const wanted = 'atMost' in target ? `≤ ${show(target.atMost)}` : `≥ ${show(target.atLeast)}`;
    return [name, show(value), wanted, isMet ? 'met' : 'MISSED'];
  });
  return table([['', 'measured', 'target', ''], ...rows]);
}
