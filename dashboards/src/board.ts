import * as grafana from '@grafana/grafana-foundation-sdk/dashboard';
import { DATASOURCE } from './panel-parts.js';
import { AGENT } from './promql.js';

export type BoardName = 'fleet' | 'host' | 'memory' | 'storage' | 'processes' | 'inventory' | 'agent';

interface Placeable {
  id(id: number): this;
  span(columns: number): this;
  build(): grafana.Panel;
}

/** Panels side by side, of equal width. */
type Line = readonly Placeable[];

export interface Board {
  readonly name: BoardName;
  readonly title: string;
  readonly question: string;
  /** Whether it opens on every host. The others open on one, and let more be added. */
  readonly isFleetWide?: boolean;
  readonly verdict: readonly Line[];
  /** Folded rows, by title. Grafana runs their queries only once they are opened. */
  readonly details: Readonly<Record<string, readonly Line[]>>;
}

const TAG = 'sysinfo-exporter';
const GRID_COLUMNS = 24;

/** Bookmarks and links hold these, so they never change. */
export function uidOf(name: BoardName): string {
  return `sysinfo-${name}`;
}

/** In the classic JSON model, which older Grafana releases also load. The SDK would have the newer one used. */
export function buildDashboard(board: Board): grafana.Dashboard {
  const { name, title, question, isFleetWide = false, verdict, details } = board;
  const dashboard = new grafana.DashboardBuilder(`Sysinfo / ${title}`)
    .uid(uidOf(name))
    .description(question)
    .tags([TAG])
    .readonly()
    .tooltip(grafana.DashboardCursorSync.Crosshair)
    .time({ from: 'now-3h', to: 'now' })
    .refresh(isFleetWide ? '5m' : '1m')
    .link({ build: linkToOthers })
    .withVariable(new grafana.DatasourceVariableBuilder('datasource').label('Data source').type('prometheus'))
    .withVariable(labelVariable('job', 'Job', AGENT, isFleetWide))
    .withVariable(labelVariable('instance', 'Instance', `${AGENT}{job=~"$job"}`, isFleetWide));

  let lastId = 0;
  const placed = (lines: readonly Line[]): Placeable[] =>
    lines.flatMap((line) => line.map((panel) => panel.id(++lastId).span(GRID_COLUMNS / line.length)));
  for (const panel of placed(verdict)) dashboard.withPanel(panel);
  for (const [heading, lines] of Object.entries(details)) {
    const row = new grafana.RowBuilder(heading).id(++lastId);
    for (const panel of placed(lines)) row.withPanel(panel);
    dashboard.withRow(row);
  }
  return dashboard.build();
}

function labelVariable(name: string, label: string, series: string, hasAll: boolean): grafana.QueryVariableBuilder {
  const variable = new grafana.QueryVariableBuilder(name)
    .label(label)
    .datasource(DATASOURCE)
    .query(`label_values(${series}, ${name})`)
    .refresh(grafana.VariableRefresh.OnTimeRangeChanged)
    .sort(grafana.VariableSort.AlphabeticalAsc)
    .multi(true)
    .includeAll(hasAll)
    .allValue('.+');
  return hasAll ? variable.current({ text: 'All', value: '$__all' }) : variable;
}

function linkToOthers(): grafana.DashboardLink {
  const link = new grafana.DashboardLinkBuilder('Sysinfo')
    .type(grafana.DashboardLinkType.Dashboards)
    .tags([TAG])
    .includeVars(true)
    .keepTime(true);
  // The SDK would put the links away in a menu.
  return { ...link.build(), placement: undefined };
}
