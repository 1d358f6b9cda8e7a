// Panels' queries under `promtool test rules`, on hosts where the obvious query gives a wrong figure.
import { expect, test } from 'vitest';
import { dashboards, interpolate, panelsOf, queriesOf } from '../support/dashboards.js';
import { AGENT, expectPromtoolToPass, filesystem, inputSeries, type Series } from '../support/promtool.js';

/** The highest value of the panel's first query at minute 120, to two decimals. Undefined for no data. */
function expectFigure(board: string, title: string, series: Series, value: number | undefined): void {
  const panels = dashboards.filter(({ uid }) => uid === `sysinfo-${board}`).flatMap(panelsOf);
  const [query = ''] = queriesOf(panels.find((panel) => panel.title === title) ?? expect.unreachable(title));
  const expr = `round(max(${interpolate(query.replaceAll('$__rate_interval', '10m'))}), 0.01)`;
  expectPromtoolToPass([
    {
      interval: '1m',
      input_series: inputSeries(series, { job: 'hosts', instance: 'web1' }),
      promql_expr_test: [
        { expr, eval_time: '120m', exp_samples: value === undefined ? [] : [{ labels: '{}', value }] },
      ],
    },
  ]);
}

/** A CPU that works for 15 s of each minute. */
function cpu(pod: string, values: (secondsAMinute: number) => string): Series {
  const modes = Object.entries({ user: 15, idle: 39, iowait: 6 });
  return Object.fromEntries(
    modes.map(([mode, seconds]) => [`node_cpu_seconds_total{cpu="0",mode="${mode}",pod="${pod}"}`, values(seconds)]),
  );
}
const throughout = (step: number) => `9000+${step}x120`;
const lately = (step: number) => `_x117 9000+${step}x3`;
const untilLately = (step: number) => `9000+${step}x114 stale`;

test.each([
  ['is steady', cpu('a', throughout)],
  ['has just appeared', cpu('a', lately)],
  ['has just died', cpu('a', untilLately)],
  ['has a new pod', { ...cpu('a', untilLately), ...cpu('b', lately) }],
  ['is scraped twice', { ...cpu('a', throughout), ...cpu('b', throughout) }],
])('the CPU is a quarter busy on a host that %s', (_, series) => {
  for (const title of ['CPU', 'CPU by mode', 'Busiest CPU']) expectFigure('host', title, series, 0.25);
  expectFigure('fleet', 'Hosts by load', series, 0.25);
});

test.each([
  ['fills', '240-1x120', 120 * 60],
  ['is steady', 100, 365 * 86_400],
  ['has been full for hours', 0, 0],
])('a filesystem that %s has the right time left', (_, available, seconds) => {
  expectFigure('storage', 'First full in', filesystem({ size_bytes: 1000, avail_bytes: available }), seconds);
});

test('a filesystem without a size is not full', () => {
  expectFigure('storage', 'First full in', filesystem({ size_bytes: 0, avail_bytes: 0 }), undefined);
});

test('a filesystem that claims more free inodes than it has gives no share', () => {
  expectFigure('storage', 'Inodes used', filesystem({ files: 1000, files_free: 250 }), 0.75);
  expectFigure('storage', 'Inodes used', filesystem({ files: 1000, files_free: 2 ** 64 }, 'ceph'), undefined);
});

test('the dashboards do not say that all is well when no selected host reports', () => {
  const [healthy, retired] = [{ up: 1 }, { up: '1x100 stale', [AGENT]: '1x100 stale' }];
  for (const board of ['fleet', 'host']) {
    expectFigure(board, 'What is wrong', healthy, undefined);
    expectFigure(board, 'What is wrong', retired, 1);
  }
  expectFigure('fleet', 'Need attention', healthy, 0);
  expectFigure('fleet', 'Need attention', retired, undefined);
  expectFigure('fleet', 'Need attention', { [AGENT]: '1x100' }, 1);
});
