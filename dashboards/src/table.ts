import { TableSortByFieldStateBuilder } from '@grafana/grafana-foundation-sdk/common';
import type { DynamicConfigValue } from '@grafana/grafana-foundation-sdk/dashboard';
import { PromQueryFormat } from '@grafana/grafana-foundation-sdk/prometheus';
import { PanelBuilder } from '@grafana/grafana-foundation-sdk/table';
import { uidOf, type BoardName } from './board.js';
import type { Measure } from './measures.js';
import { described, refId, target, thresholds } from './panel-parts.js';
import { perHost } from './promql.js';

interface Layout {
  /** The labels that make a row, after job and instance. */
  readonly labels?: readonly string[];
  /** The column to sort by, largest first. */
  readonly worst?: string;
  /** The column to sort by, smallest first. */
  readonly least?: string;
  /** Where a row's instance leads. */
  readonly leadsTo?: BoardName;
  readonly empty?: string;
}

/** A row for each host, or for each part of one, and a column for each measure. */
export function table(title: string, help: string, layout: Layout, columns: Record<string, Measure>): PanelBuilder {
  const { labels = [] } = layout;
  // Grafana merges the rows of several queries only where their labels are the same.
  const queries = Object.values(columns).map(({ query }) => perHost('max', query, ...labels));
  const panel = tableOf(title, help, layout, queries, ['job', 'instance', ...labels], Object.keys(columns));
  for (const [heading, measure] of Object.entries(columns)) panel.overrideByName(heading, styleOf(measure));
  return leadingToHost(panel, layout);
}

/** A row for each series, whose labels say everything. */
export function list(title: string, help: string, layout: Layout, query: string): PanelBuilder {
  const { labels = [] } = layout;
  const panel = tableOf(title, help, layout, [perHost('group', query, ...labels)], ['job', 'instance', ...labels], []);
  return leadingToHost(panel, layout);
}

/** How many hosts have each combination of the labels. The rare ones come first: they are what has drifted. */
export function census(title: string, help: string, labels: readonly string[], query: string): PanelBuilder {
  const hosts = `count by (${labels.join(', ')}) (${perHost('group', query, ...labels)})`;
  return tableOf(title, help, { least: 'Hosts' }, [hosts], labels, ['Hosts']);
}

function tableOf(
  title: string,
  help: string,
  { worst, least, empty }: Layout,
  queries: readonly string[],
  labels: readonly string[],
  headings: readonly string[],
): PanelBuilder {
  const valueFields = queries.map((_, index) => (queries.length === 1 ? 'Value' : `Value #${refId(index)}`));
  const organization = {
    excludeByName: { Time: true, Value: headings.length === 0 },
    indexByName: Object.fromEntries([...labels, ...valueFields].map((field, index) => [field, index])),
    renameByName: Object.fromEntries(valueFields.map((field, index) => [field, headings[index]])),
  };
  const sorted = worst ?? least;
  const panel = described(new PanelBuilder(), { title, help, empty }, queries)
    .height(9)
    .unit('none')
    .filterable(true)
    .targets(queries.map((query, index) => target(query, index).instant().format(PromQueryFormat.Table)))
    .withTransformation({ id: 'merge', options: {} })
    .withTransformation({ id: 'organize', options: organization })
    // The text for an empty table would otherwise fill each empty cell too.
    .overrideByRegexp('.*', [{ id: 'noValue', value: '-' }]);
  if (sorted === undefined) return panel;
  return panel.sortBy([new TableSortByFieldStateBuilder().displayName(sorted).desc(worst !== undefined)]);
}

function leadingToHost(panel: PanelBuilder, { leadsTo = 'host' }: Layout): PanelBuilder {
  const host = 'var-job=${__data.fields.job:percentencode}&var-instance=${__data.fields.instance:percentencode}';
  const url = `/d/${uidOf(leadsTo)}?\${datasource:queryparam}&${host}&\${__url_time_range}`;
  return panel.overrideByName('instance', [{ id: 'links', value: [{ title: 'Open this host', url }] }]);
}

function styleOf({ unit, limits }: Measure): DynamicConfigValue[] {
  const style: DynamicConfigValue[] = [{ id: 'unit', value: unit }];
  if (limits === undefined) return style;
  return [
    ...style,
    { id: 'thresholds', value: thresholds(limits, 'transparent').build() },
    { id: 'custom.cellOptions', value: { type: 'color-background', mode: 'basic' } },
  ];
}
