// Pieces of PromQL. Queries are written without job and instance matchers: `selected` adds them.

/** Every agent gives this series, scraped or pushed, and nothing else does. */
export const AGENT = 'sysinfo_exporter_build_info';

const SELECTION = 'job=~"$job", instance=~"$instance"';

/** A string, which is passed over, or a metric's name and the brace that opens its matchers. */
const STRING_OR_METRIC = /"(?:[^"\\]|\\.)*"|\b(up|(?:node|sysinfo|process|promhttp|namedprocess)_\w+)\b(\{)?/g;

export function metricsIn(query: string): string[] {
  return [...query.matchAll(STRING_OR_METRIC)].flatMap(([, name]) => name ?? []);
}

/** Narrows every metric to the hosts that the dashboard's variables select. */
export function selected(query: string): string {
  return query.replace(STRING_OR_METRIC, (text, name: string | undefined, brace: string | undefined) => {
    return name === undefined ? text : `${name}{${SELECTION}${brace === undefined ? '}' : ', '}`;
  });
}

/** Leaves out node_exporter and other programs that use the same names, whatever the jobs are called. */
export function fromAgents(query: string): string {
  return `(${query}) and on (job, instance) ${AGENT}`;
}

/** One series for each host and value of `labels`, whatever other labels come and go. Such results join safely. */
export function perHost(operator: 'sum' | 'min' | 'max' | 'group', query: string, ...labels: string[]): string {
  return `${operator} by (${['job', 'instance', ...labels].join(', ')}) (${query})`;
}

export function rate(counter: string): string {
  return `rate(${counter}[$__rate_interval])`;
}

/** Over the dashboard's time range. */
export function increase(counter: string): string {
  return `round(increase(${counter}[$__range]))`;
}

export function withLabel(query: string, label: string, value: string): string {
  return `label_replace(${query}, "${label}", "${value}", "", "")`;
}

export function copyLabel(query: string, from: string, to: string): string {
  return `label_replace(${query}, "${to}", "$1", "${from}", "(.*)")`;
}

/** 0 where there is none, which a bare count would show as no data. */
export function countOf(query: string): string {
  return `count(${query}) or vector(0)`;
}
