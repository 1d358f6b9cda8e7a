import type { ExpositionFormat } from '../prometheus/exposition.js';

/** The highest `q` that an Accept-style header gives to any of `names`; 0 where it lists none. */
function quality(header: string | undefined, ...names: readonly string[]): number {
  let best = 0;
  for (const item of header?.toLowerCase().split(',') ?? []) {
    const [name = '', ...parameters] = item.split(';').map((part) => part.trim());
    if (!names.includes(name)) continue;
    const weight = parameters.find((parameter) => parameter.startsWith('q='));
    best = Math.max(best, weight === undefined ? 1 : Number(weight.slice('q='.length)) || 0);
  }
  return best;
}

export function negotiateFormat(accept: string | undefined): ExpositionFormat {
  const openMetrics = quality(accept, 'application/openmetrics-text');
  return openMetrics > 0 && openMetrics >= quality(accept, 'text/plain') ? 'openmetrics' : 'text';
}

export function acceptsGzip(acceptEncoding: string | undefined): boolean {
  return quality(acceptEncoding, /gzip/i.test(acceptEncoding ?? '') ? 'gzip' : '*') > 0;
}
