import { agentFlags } from '../../src/flags/all.js';
import { loadSettings } from '../../src/config/load.js';
import { createLogger } from '../../src/log/logger.js';
import { Agent } from '../../src/metrics/agent.js';
import type { Collector } from '../../src/metrics/collector.js';
import type { Family } from '../../src/metrics/family.js';
import { fakeHost, type FakeHost, type Tree } from './fake-host.js';

/** `name{a="1",b="2"}` to value. Labels are sorted, and empty ones left out, as Prometheus sees them. */
export type Series = Record<string, number>;

export function seriesOf(families: readonly Family[]): Series {
  const series: Series = {};
  for (const { metric, samples } of families) {
    for (const { labels, value, suffix } of samples) {
      const pairs = Object.entries(labels).filter(([, text]) => text !== '');
      const text = pairs.sort(([a], [b]) => (a < b ? -1 : 1)).map(([name, label]) => `${name}="${label}"`);
      series[metric.name + (suffix ?? '') + (text.length > 0 ? `{${text.join(',')}}` : '')] = value;
    }
  }
  return series;
}

/** The series whose names match. */
export function only(series: Series, pattern: RegExp): Series {
  return Object.fromEntries(Object.entries(series).filter(([key]) => pattern.test(key)));
}

export function settingsFrom(args: string[] = [], collectors: readonly Collector[] = []) {
  const flags = [...agentFlags, ...collectors.flatMap((collector) => collector.flags)];
  return loadSettings({ args, environment: {}, flags });
}

/** An agent with these collectors on a fake host, for tests that collect more than once. */
export function agentOn(collectors: readonly Collector[], host: FakeHost, args: string[] = []) {
  const logs: string[] = [];
  const logger = createLogger({ level: 'info', format: 'logfmt', write: (line) => logs.push(line) });
  const agent = new Agent({ machine: host.machine, collectors, settings: settingsFrom(args, collectors), logger });
  return {
    agent,
    logs,
    /** The collectors' own series, without those about their health. */
    async collect() {
      const { results } = await agent.gatherer.gather();
      return {
        series: seriesOf(results.flatMap(({ families }) => families)),
        success: results.every(({ success }) => success),
        errorCount: results.reduce((sum, { errorCount }) => sum + errorCount, 0),
        omittedCount: results.reduce((sum, { omittedCount = 0 }) => sum + omittedCount, 0),
        logs,
      };
    },
  };
}

/** One collection by one collector, on a host made of these files. */
export function collect(collector: Collector, tree: Tree, args: string[] = []) {
  return agentOn([collector], fakeHost(tree), args).collect();
}
