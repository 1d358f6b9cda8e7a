import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { eventually, startServer } from './processes.js';

export interface Result {
  metric: Record<string, string>;
  value: number;
}

export function scrapeJob(name: string, addresses: string[], more: object = {}) {
  return { job_name: name, static_configs: [{ targets: addresses }], ...more };
}

/** Debian's Prometheus, scraping every second. `config` is merged over that. */
export async function startPrometheus(config: object, args: string[] = []) {
  const folder = mkdtempSync(join(tmpdir(), 'sysinfo-prometheus-'));
  const configFile = join(folder, 'prometheus.yml');
  writeFileSync(
    configFile,
    JSON.stringify({ global: { scrape_interval: '1s', evaluation_interval: '1s' }, ...config }),
  );
  const flags = [`--config.file=${configFile}`, `--storage.tsdb.path=${folder}/data`, ...args];
  const server = await startServer('prometheus', flags, '/-/ready');

  /** Throws where Prometheus refuses the query. */
  async function query(expression: string): Promise<Result[]> {
    const body = new URLSearchParams({ query: expression });
    const reply = await (await fetch(`${server.url}/api/v1/query`, { method: 'POST', body })).json();
    if (reply.status !== 'success') throw new Error(`${expression}: ${reply.error}`);
    const results = reply.data.resultType === 'scalar' ? [{ metric: {}, value: reply.data.result }] : reply.data.result;
    return results.map(({ metric, value }: { metric: Result['metric']; value: [number, string] }) => {
      return { metric, value: Number(value[1].replace('Inf', 'Infinity')) };
    });
  }

  return {
    ...server,
    query,
    /** Waits until the query returns something. */
    queryEventually: (expression: string, timeoutMillis?: number) =>
      eventually(
        expression,
        async () => query(expression).then((found) => found.length > 0 && found),
        timeoutMillis,
      ) as Promise<Result[]>,
    async stop() {
      await server.stop();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

export type Prometheus = Awaited<ReturnType<typeof startPrometheus>>;
