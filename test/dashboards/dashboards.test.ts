import { describe, expect, test } from 'vitest';
import { generatedFiles } from '../../dashboards/src/files.js';
import { selected } from '../../dashboards/src/promql.js';
import { allMetrics, isDeclared } from '../../scripts/declarations.js';
import { agentFlags } from '../../src/flags/all.js';
import { collectors } from '../../src/collectors/index.js';
import { declares } from '../../src/metrics/metric.js';
import {
  dashboards,
  everythingOn,
  panelsOf,
  queriesOf,
  readCheckout,
  rules,
  selectorsIn,
} from '../support/dashboards.js';
import type { Panel } from '../support/dashboards.js';

/** Prometheus itself makes `up`. */
const undeclaredIn = (query: string) =>
  selectorsIn(query).flatMap(({ name }) => (name === 'up' || isDeclared(name) ? [] : name));

const overlap = ({ gridPos: a }: Panel, { gridPos: b }: Panel) =>
  a.x < b.x + b.w && b.x < a.x + a.w && a.y < b.y + b.h && b.y < a.y + a.h;

test('the committed files are what the source gives', () => {
  const stale = [...generatedFiles()].filter(([path, text]) => readCheckout(path) !== text);
  expect(stale.map(([path]) => path)).toEqual([]);
});

test('the UIDs stay as they are', () => {
  const names = ['agent', 'fleet', 'host', 'inventory', 'memory', 'processes', 'storage'];
  expect(dashboards.map(({ uid }) => uid)).toEqual(names.map((name) => `sysinfo-${name}`));
});

test('a misspelt metric is found wherever it stands', () => {
  const query =
    'sum by (job) (rate(nod_forks_total{a="b}"}[5m])) / on (job) group_left () node_load2 or node_load1 > 1e6';
  expect(undeclaredIn(query)).toEqual(['nod_forks_total', 'node_load2']);
});

test('the variables are added to each metric, and to nothing in a string', () => {
  expect(selected('up + node_a{b="node_c up"}')).toBe(
    'up{job=~"$job", instance=~"$instance"} + node_a{job=~"$job", instance=~"$instance", b="node_c up"}',
  );
});

describe.each(dashboards)('$title', (dashboard) => {
  const panels = panelsOf(dashboard);
  const queries = panels.flatMap(queriesOf);

  test('panels fit the grid without overlap, under unique ids', () => {
    const all = everythingOn(dashboard);
    expect(new Set(all.map(({ id }) => id)).size).toBe(all.length);
    for (const panel of all) {
      const { x, w } = panel.gridPos;
      expect(Number.isInteger(w) && x + w <= 24, panel.title).toBe(true);
      expect(all.filter((other) => overlap(panel, other)).map(({ title }) => title)).toEqual([panel.title]);
    }
  });

  test('every metric is declared', () => {
    const variables = dashboard.templating.list.flatMap(({ query }) => /^label_values\((.*),/.exec(query)?.[1] ?? []);
    expect(variables).toHaveLength(2);
    expect([...queries, ...variables].flatMap(undeclaredIn)).toEqual([]);
  });

  test('a panel that needs an opt-in collector names its flag, and only real flags are named', () => {
    for (const panel of panels) {
      const names = queriesOf(panel).flatMap((query) => selectorsIn(query).map(({ name }) => name));
      const needed = collectors.filter(
        ({ optIn, metrics }) => optIn && metrics.some((metric) => names.some((name) => declares(metric, name))),
      );
      for (const { name } of needed) expect(panel.description).toContain(`--collector.${name}`);
      for (const [, flag] of panel.description?.matchAll(/`--([^`]+)`/g) ?? []) {
        expect(agentFlags.map(({ name }) => name)).toContain(flag);
      }
    }
  });

  test('its links lead to dashboards that exist', () => {
    expect(dashboard.links).toMatchObject([{ type: 'dashboards', tags: dashboard.tags, includeVars: true }]);
    const linked = [...JSON.stringify(dashboard).matchAll(/"\/d\/([\w-]+)/g)].map(([, uid]) => uid);
    expect(linked.length).toBeGreaterThan(0);
    expect(dashboards.map(({ uid }) => uid)).toEqual(expect.arrayContaining([...new Set(linked)]));
  });

  describe("the documented rules of Grafana's dashboard-linter", () => {
    test('it is not editable, and has data source, job and instance variables', () => {
      const fromLabel = {
        type: 'query',
        datasource: { uid: '${datasource}' },
        multi: true,
        allValue: '.+',
        refresh: 2,
      };
      expect(dashboard.editable).toBe(false);
      expect(dashboard.templating.list).toMatchObject([
        { name: 'datasource', type: 'datasource', query: 'prometheus' },
        { name: 'job', label: 'Job', ...fromLabel },
        { name: 'instance', label: 'Instance', ...fromLabel },
      ]);
    });

    test('each panel has a title, a description, a unit, a query and the chosen data source', () => {
      for (const panel of panels) {
        expect(panel).toMatchObject({
          title: expect.stringMatching(/\w/),
          description: expect.stringMatching(/\w.*[.?]$/),
          fieldConfig: { defaults: { unit: expect.any(String) } },
          datasource: { uid: '${datasource}' },
        });
        expect(queriesOf(panel)).not.toEqual([]);
      }
    });

    test('each metric is narrowed by job and instance', () => {
      for (const { matchers } of queries.flatMap(selectorsIn))
        expect(matchers).toMatch(/^\{job=~"\$job", instance=~"\$instance"/);
    });

    test('counters are shown as rates or increases, and rates use $__rate_interval', () => {
      const counters = new Set(allMetrics.filter(({ type }) => type === 'counter').map(({ name }) => name));
      for (const query of queries) {
        for (const [, window] of query.matchAll(/\bi?rate\([^}]*\}\[([^\]]*)\]/g))
          expect(window).toBe('$__rate_interval');
        const bare = selectorsIn(query.replace(/\b(rate|increase)\(\w+/g, '(0'));
        expect(bare.filter(({ name }) => counters.has(name))).toEqual([]);
      }
    });
  });
});

test.each(rules)(
  '$alert names declared metrics, and has a runbook entry that begins with a command',
  ({ alert, expr, labels, annotations }) => {
    expect(undeclaredIn(expr)).toEqual([]);
    expect(annotations.runbook).toBe(`docs/alerts.md#${alert.toLowerCase()}`);
    const entry = new RegExp(`\n### ${alert}\n\n\`{3}sh\n.+\n\`{3}\n\n\\*\\*(\\w+)`).exec(
      readCheckout('docs/alerts.md'),
    );
    expect(entry?.[1]?.toLowerCase()).toBe(labels.severity);
  },
);
