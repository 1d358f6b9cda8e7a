// Families that no table describes, as streams: under their own names, or as sysinfo.*.
import { groupBy } from '../../facts/group-by.js';
import type { Family, Labels, Sample } from '../../metrics/family.js';
import { isForeign } from '../../metrics/foreign-families.js';
import { unitOf, type Metric } from '../../metrics/metric.js';
import { processMetrics } from '../../metrics/process-metrics.js';
import { remembered } from '../../facts/remembered.js';
import { toHistograms } from './histograms.js';
import type { Origin, Point, Stream } from './stream.js';

export interface Naming {
  readonly name: string;
  readonly unit: string;
  readonly isCounter: boolean;
}

const UCUM_UNITS: Readonly<Record<string, string>> = {
  seconds: 's',
  bytes: 'By',
  bits: 'bit',
  ratio: '1',
  hertz: 'Hz',
  celsius: 'Cel',
  volts: 'V',
  amperes: 'A',
  watts: 'W',
  joules: 'J',
};

/**
 * A name that comes back unchanged from the translation to Prometheus. That appends the unit, so there is none. It
 * also moves the word `total` to the end of a counter's name, so a counter that is named otherwise goes as a gauge.
 */
export function prometheusNaming({ name, type }: Metric): Naming {
  const words = name.split('_');
  return { name, unit: '', isCounter: type === 'counter' && words.indexOf('total') === words.length - 1 };
}

/** `sysinfo_partition_size_bytes` is `sysinfo.partition.size` in bytes. process-exporter's metrics keep their names. */
export function sysinfoNaming(metric: Metric): Naming {
  const unitWord = unitOf(metric) ?? '';
  const unit = UCUM_UNITS[unitWord] ?? '';
  const isCounter = metric.type === 'counter';
  const stem = isCounter ? metric.name.replace(/_total$/, '') : metric.name;
  const dotted = (name: string): Naming => ({ name: name.replaceAll('_', '.'), unit, isCounter });
  const unitless = unit !== '' && stem.endsWith(unitWord) ? stem.slice(0, -unitWord.length - 1) : stem;
  if (stem.startsWith('sysinfo_')) return dotted(unitless);
  if (processMetrics.some(({ name }) => name === metric.name)) return dotted(`sysinfo_exporter_${unitless}`);
  // Some of node_exporter's names differ only in their unit, so it stays.
  if (stem.startsWith('node_')) return dotted(`sysinfo_${stem}`);
  return { name: metric.name, unit: '', isCounter };
}

/** As a scrape does, where a series has labels that the resource's `job` and `instance` would overwrite. */
export function withExportedLabels(family: Family): Family {
  if (!family.samples.some(({ labels }) => 'job' in labels || 'instance' in labels)) return family;
  const samples = family.samples.map(({ labels: { job = '', instance = '', ...others }, ...sample }) => {
    return {
      ...sample,
      labels: { ...others, ...(job && { exported_job: job }), ...(instance && { exported_instance: instance }) },
    };
  });
  return { ...family, samples };
}

export function familyTranslator(naming: (metric: Metric) => Naming): (family: Family) => Stream[] {
  const describe = remembered((metric: Metric) => ({ ...naming(metric), origin: originOf(metric) }));
  // A text file's metric keeps its name even where that begins like ours, and has counted since nobody knows when.
  const describeForeign = (metric: Metric): ReturnType<typeof describe> => {
    return { name: metric.name, unit: '', isCounter: describe(metric).isCounter, origin: 'unknown' };
  };
  return (family) => {
    const { metric, samples } = family;
    const { name, unit, isCounter, origin } = isForeign(family) ? describeForeign(metric) : describe(metric);
    const description = metric.help;
    const histograms = metric.type === 'histogram' ? toHistograms(samples) : undefined;
    if (histograms !== undefined) return [{ name, unit, description, origin, kind: 'histogram', points: histograms }];

    // The SDK has no summaries. Their parts go as gauges, which arrive as the same series.
    const kind = isCounter ? 'counter' : 'gauge';
    return [...groupBy(samples, ({ suffix = '' }) => suffix)].map(([suffix, parts]) => {
      return { name: name + suffix, unit, description, origin, kind, isInteger: false, points: parts.map(toPoint) };
    });
  };
}

/** To Prometheus, an empty label is no label. */
const attributesOf = remembered((labels: Labels) =>
  Object.fromEntries(Object.entries(labels).filter(([, text]) => text !== '')),
);

function toPoint({ labels, value }: Sample): Point {
  return { attributes: attributesOf(labels), value };
}

function originOf({ name }: Metric): Origin {
  if (/^(process|promhttp|sysinfo_(collector|exporter|otlp))_/.test(name)) return 'agentStart';
  // These count from when a cgroup, unit, mount or connection was made, or a counter opened, or a filesystem checked.
  if (/^(sysinfo_(cgroup|ext4)|node_(systemd|mountstats|wifi|qdisc|perf|drbd))_/.test(name)) return 'unknown';
  return /^(node|sysinfo)_/.test(name) ? 'boot' : 'unknown';
}
