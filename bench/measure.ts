// What a process costs, as the kernel counts it, and a scraper that behaves like Prometheus.
import { readdirSync, readFileSync } from 'node:fs';
import { Agent, get } from 'node:http';
import { cpus, release } from 'node:os';
import { gunzipSync } from 'node:zlib';
import { sum } from '../src/facts/sum.js';
import { TICKS_PER_SECOND } from '../src/linux/parse/values.js';
import type { Serving } from '../test/support/processes.js';

const PROMETHEUS_HEADERS = {
  accept: 'application/openmetrics-text;version=1.0.0,text/plain;version=0.0.4;q=0.5,*/*;q=0.1',
  'accept-encoding': 'gzip',
  'x-prometheus-scrape-timeout-seconds': '10',
};

function threadFiles(pid: number, name: string): string[] {
  return readdirSync(`/proc/${pid}/task`).flatMap((thread) => {
    try {
      return readFileSync(`/proc/${pid}/task/${thread}/${name}`, 'utf8');
    } catch {
      // The thread has just ended.
      return [];
    }
  });
}

function children(pid: number): number[] {
  return threadFiles(pid, 'children').flatMap((text) => text.match(/\d+/g)?.map(Number) ?? []);
}

/**
 * User and system time of all threads and child processes. Living threads are counted in nanoseconds; the process's
 * own total, in ticks of 10 ms, takes over where it is larger because threads have ended.
 */
export function cpuSeconds(pid: number): number {
  const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
  const [user = 0, system = 0, endedChildrenUser = 0, endedChildrenSystem = 0] = stat
    .slice(stat.lastIndexOf(')') + 2)
    .split(' ')
    .slice(11, 15)
    .map(Number);
  const ofLivingThreads = sum(threadFiles(pid, 'schedstat'), (text) => parseInt(text, 10)) / 1e9;
  const own = Math.max(ofLivingThreads, (user + system) / TICKS_PER_SECOND);
  return own + (endedChildrenUser + endedChildrenSystem) / TICKS_PER_SECOND + sum(children(pid), cpuSeconds);
}

/** Child processes included. */
export function residentBytes(pid: number): number {
  const kibibytes = /^VmRSS:\s+(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1];
  return Number(kibibytes ?? 0) * 1024 + sum(children(pid), residentBytes);
}

const connections = new Agent({ keepAlive: true });

/** The reply's body, still compressed. */
export function scrapeOnce({ url }: Pick<Serving, 'url'>, path = '/metrics'): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    get(url + path, { agent: connections, headers: PROMETHEUS_HEADERS }, (response) => {
      const chunks: Buffer[] = [];
      response.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', reject);
      response.on('end', () => {
        if (response.statusCode === 200) resolve(Buffer.concat(chunks));
        else reject(new Error(`${url}${path} answered ${String(response.statusCode)}`));
      });
    }).on('error', reject);
  });
}

export async function countSeries(target: Pick<Serving, 'url'>): Promise<number> {
  return (
    gunzipSync(await scrapeOnce(target))
      .toString()
      .match(/^[^#\n]/gm)?.length ?? 0
  );
}

export function milliseconds(millis: number): string {
  return `${millis.toFixed(millis < 10 ? 2 : millis < 100 ? 1 : 0)} ms`;
}

export function mebibytes(bytes: number): string {
  return `${(bytes / 2 ** 20).toFixed(1)} MiB`;
}

export function describeMachine(): string {
  return `${cpus().length} CPUs (${cpus()[0]?.model ?? 'unknown'}), Linux ${release()}, Node.js ${process.version}`;
}

/** A Markdown table, padded so that it also reads well in a terminal. */
export function printTable(headings: readonly string[], rows: readonly (readonly string[])[]): void {
  const widths = headings.map((heading, column) =>
    Math.max(heading.length, ...rows.map((row) => row[column]?.length ?? 0)),
  );
  for (const row of [headings, widths.map((width) => '-'.repeat(width)), ...rows]) {
    console.log(`| ${widths.map((width, column) => (row[column] ?? '').padEnd(width)).join(' | ')} |`);
  }
}
