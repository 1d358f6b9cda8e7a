// A figure now, and figures over time. Each takes a title and a sentence or two on how to read it.
import * as common from '@grafana/grafana-foundation-sdk/common';
import { PanelBuilder as StatBuilder } from '@grafana/grafana-foundation-sdk/stat';
import { PanelBuilder as GraphBuilder } from '@grafana/grafana-foundation-sdk/timeseries';
import type { Measure, Unit } from './measures.js';
import { described, target, thresholds } from './panel-parts.js';

export function stat(title: string, help: string, { query, unit, limits }: Measure): StatBuilder {
  return described(new StatBuilder(), { title, help }, [query])
    .height(4)
    .unit(unit)
    .thresholds(thresholds(limits, limits === undefined ? 'text' : 'green'))
    .graphMode(common.BigValueGraphMode.None)
    .reduceOptions(new common.ReduceDataOptionsBuilder().calcs(['lastNotNull']))
    .withTarget(target(query).instant().legendFormat('{{instance}}'));
}

/** Queries by their legend, which follows the host's name. */
type Lines = Readonly<Record<string, string>>;

export function graph(title: string, help: string, unit: Unit, lines: Lines): GraphBuilder {
  const targets = Object.entries(lines).map(([legend, query], index) =>
    target(query, index).range().legendFormat(`{{instance}} ${legend}`.trim()),
  );
  const legend = new common.VizLegendOptionsBuilder().showLegend(true).displayMode(common.LegendDisplayMode.List);
  const tooltip = new common.VizTooltipOptionsBuilder().mode(common.TooltipDisplayMode.Multi);
  return described(new GraphBuilder(), { title, help }, Object.values(lines))
    .height(8)
    .unit(unit)
    .axisSoftMin(0)
    .showPoints(common.VisibilityMode.Never)
    .legend(legend.placement(common.LegendPlacement.Bottom))
    .tooltip(tooltip.sort(common.SortOrder.Descending))
    .targets(targets);
}

/** For parts of a whole. */
export function stack(title: string, help: string, unit: Unit, lines: Lines): GraphBuilder {
  return graph(title, help, unit, lines)
    .fillOpacity(40)
    .stacking(new common.StackingConfigBuilder().mode(common.StackingMode.Normal));
}
