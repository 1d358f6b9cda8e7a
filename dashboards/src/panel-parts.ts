// What every kind of panel shares.
import { ThresholdsConfigBuilder, ThresholdsMode } from '@grafana/grafana-foundation-sdk/dashboard';
import { DataqueryBuilder } from '@grafana/grafana-foundation-sdk/prometheus';
import { collectors } from '../../src/collectors/index.js';
import type { Flag } from '../../src/config/flag.js';
import type { Collector } from '../../src/metrics/collector.js';
import { declares } from '../../src/metrics/metric.js';
import type { Limits } from './measures.js';
import { metricsIn, selected } from './promql.js';

export const DATASOURCE = { type: 'prometheus', uid: '${datasource}' };

/** $__rate_interval is at least four of these, which holds two readings of a host that pushes once a minute. */
const MIN_STEP = '30s';

export function refId(index: number): string {
  return String.fromCharCode('A'.charCodeAt(0) + index);
}

export function target(query: string, index = 0): DataqueryBuilder {
  return new DataqueryBuilder().datasource(DATASOURCE).refId(refId(index)).expr(selected(query)).interval(MIN_STEP);
}

function gives({ metrics }: Collector, name: string): boolean {
  return metrics.some((metric) => declares(metric, name));
}

/** A collector that reports on a list of things has nothing to say without the list. */
function flagToGive({ impliedBy, enabledFlag }: Collector): Flag {
  return impliedBy?.find(({ kind }) => kind === 'list' || kind === 'map') ?? enabledFlag;
}

/** The flags without which the queries lack series. */
function optInFlags(queries: readonly string[]): string[] {
  const names = queries.flatMap(metricsIn);
  return collectors
    .filter((collector) => collector.optIn && names.some((name) => gives(collector, name)))
    .map((collector) => `--${flagToGive(collector).name}`)
    .sort();
}

interface Describable {
  title(text: string): this;
  description(text: string): this;
  noValue(text: string): this;
  datasource(reference: typeof DATASOURCE): this;
}

/** `empty` says what it means when the queries find nothing. */
export function described<Builder extends Describable>(
  panel: Builder,
  { title, help, empty }: { title: string; help: string; empty?: string },
  queries: readonly string[],
): Builder {
  const flags = optInFlags(queries);
  const note = flags.length === 0 ? '' : ` Opt-in: ${flags.map((flag) => `\`${flag}\``).join(', ')}.`;
  const emptyText = empty ?? (flags.length === 0 ? undefined : `None, or ${flags.join(' and ')} is not set`);
  if (emptyText !== undefined) panel.noValue(emptyText);
  return panel
    .title(title)
    .description(help + note)
    .datasource(DATASOURCE);
}

export function thresholds(limits: Limits | undefined, calmColour: string): ThresholdsConfigBuilder {
  const steps: { value: number | null; color: string }[] = [{ value: null, color: calmColour }];
  if (limits !== undefined) {
    const [amber, red] = limits;
    if (amber < red) steps.push({ value: amber, color: 'orange' });
    if (red < Infinity) steps.push({ value: red, color: 'red' });
  }
  return new ThresholdsConfigBuilder().mode(ThresholdsMode.Absolute).steps(steps);
}
