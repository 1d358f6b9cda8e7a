// Declarations. The exposition, the reference page and the dashboard checks all come from these.

export type MetricType = 'counter' | 'gauge' | 'untyped' | 'histogram' | 'summary';
export type LabelNames = readonly string[];

export interface Metric<Labels extends LabelNames = LabelNames> {
  readonly name: string;
  readonly type: MetricType;
  readonly help: string;
  readonly labelNames: Labels;
  /** The declaration that this metric was made from, where the host supplies part of its name. */
  readonly template?: Metric;
}

type Declare = <const Labels extends LabelNames = []>(
  name: string,
  help: string,
  labelNames?: Labels,
) => Metric<Labels>;

function declaring(type: MetricType): Declare {
  return <Labels extends LabelNames>(name: string, help: string, labelNames?: Labels) => {
    return { name, type, help, labelNames: labelNames ?? ([] as LabelNames as Labels) };
  };
}

export const counter = declaring('counter');
export const gauge = declaring('gauge');
export const untyped = declaring('untyped');

/** Metrics whose names the kernel supplies, such as one per line of /proc/meminfo. */
export interface MetricTemplate<Labels extends LabelNames = LabelNames> extends Metric<Labels> {
  /** The metric with `part` in place of the `<placeholder>` in its name and help. */
  named(part: string): Metric<Labels>;
}

const PLACEHOLDER = /<\w+>/g;
const MAX_REMEMBERED_NAMES = 4096;

/** Takes a declaration such as `gauge('node_memory_<field>_bytes', 'The line <field> of /proc/meminfo.')`. */
export function template<Labels extends LabelNames>(declaration: Metric<Labels>): MetricTemplate<Labels> {
  const made = new Map<string, Metric<Labels>>();
  const self: MetricTemplate<Labels> = {
    ...declaration,
    named(part) {
      const known = made.get(part);
      if (known !== undefined) return known;
      const fill = (text: string): string => text.replace(PLACEHOLDER, part.replace(/\W/g, '_'));
      const metric = { ...declaration, name: fill(declaration.name), help: fill(declaration.help), template: self };
      if (made.size >= MAX_REMEMBERED_NAMES) made.clear();
      made.set(part, metric);
      return metric;
    },
  };
  return self;
}

/** True where `name` is this metric's, or one that its template can make. */
export function declares(metric: Metric, name: string): boolean {
  if (!metric.name.includes('<')) return metric.name === name;
  return new RegExp(`^${metric.name.replace(PLACEHOLDER, '\\w+')}$`).test(name);
}

/** One metric for each of several fields of a fact, all with the same labels. */
export interface FieldMetrics<Field extends string = string, Labels extends LabelNames = LabelNames> {
  readonly fields: readonly Field[];
  readonly metrics: readonly Metric<Labels>[];
}

export function fieldMetrics<const Labels extends LabelNames, Field extends string>(
  labelNames: Labels,
  byField: Readonly<Record<Field, Metric<[]>>>,
): FieldMetrics<Field, Labels> {
  const fields = Object.keys(byField) as Field[];
  return { fields, metrics: fields.map((field) => ({ ...byField[field], labelNames })) };
}

const UNIT_SUFFIX = /_(seconds|bytes|bits|ratio|hertz|celsius|volts|amperes|watts|joules)(?:_total)?$/;

/** By Prometheus's conventions the name carries the unit, so it is declared there and nowhere else. */
export function unitOf(metric: Metric): string | undefined {
  return UNIT_SUFFIX.exec(metric.name)?.[1];
}
