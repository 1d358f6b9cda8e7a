import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { eventually, freePort, peerBinary, start, startServer, type Running } from './processes.js';

export interface Result {
  metric: Record<string, string>;
  value: number;
}

export function scrapeJob(name: string, addresses: string[], more: object = {}) {
  return { job_name: name, static_configs: [{ targets: addresses }], ...more };
}

/** Asking a server that has Prometheus's query API. */
function querying(url: string) {
  /** Throws where the server refuses the query. */
  async function query(expression: string): Promise<Result[]> {
    const body = new URLSearchParams({ query: expression });
    const reply = await (await fetch(`${url}/api/v1/query`, { method: 'POST', body })).json();
    if (reply.status !== 'success') throw new Error(`${expression}: ${reply.error}`);
    const results = reply.data.resultType === 'scalar' ? [{ metric: {}, value: reply.data.result }] : reply.data.result;
    return results.map(({ metric, value }: { metric: Result['metric']; value: [number, string] }) => {
      return { metric, value: Number(value[1].replace('Inf', 'Infinity')) };
    });
  }

  /** Waits until the query returns something. */
  const queryEventually = (expression: string, timeoutMillis?: number) =>
    eventually(
      expression,
      async () => query(expression).then((found) => found.length > 0 && found),
      timeoutMillis,
    ) as Promise<Result[]>;
  return { query, queryEventually };
}

function stopping(server: Running, folder: string) {
  return async () => {
    await server.stop();
    rmSync(folder, { recursive: true, force: true });
  };
}

/** Debian's Prometheus unless another is named, scraping every second. `config` is merged over that. */
export async function startPrometheus(config: object, args: string[] = [], command = 'prometheus') {
  const folder = mkdtempSync(join(tmpdir(), 'sysinfo-prometheus-'));
  const configFile = join(folder, 'prometheus.yml');
  writeFileSync(
    configFile,
    JSON.stringify({ global: { scrape_interval: '1s', evaluation_interval: '1s' }, ...config }),
  );
  const flags = [`--config.file=${configFile}`, `--storage.tsdb.path=${folder}/data`, ...args];
  const server = await startServer(command, flags, '/-/ready');
  return { ...server, ...querying(server.url), stop: stopping(server, folder) };
}

/** It answers for what it has just been sent, which by default it would hold back for half a minute. */
export async function startVictoriaMetrics(args: string[]) {
  const folder = mkdtempSync(join(tmpdir(), 'sysinfo-victoria-'));
  const address = `127.0.0.1:${await freePort()}`;
  const flags = [
    `-httpListenAddr=${address}`,
    `-storageDataPath=${folder}`,
    '-search.latencyOffset=1ms',
    '-search.disableCache',
  ];
  const server = start(peerBinary('victoria-metrics'), [...flags, ...args]);
  const url = `http://${address}`;
  await eventually('VictoriaMetrics', async () => (await fetch(`${url}/health`)).ok);
  return { ...server, address, url, ...querying(url), stop: stopping(server, folder) };
}

export type Prometheus = Awaited<ReturnType<typeof startPrometheus>>;
