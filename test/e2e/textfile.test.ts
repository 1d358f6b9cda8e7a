import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { only } from '../support/collect.js';
import { scrape } from '../support/exposition.js';
import { lines, tempFolder } from '../support/fake-host.js';
import { eventually, peerBinary, startAgent, startServer } from '../support/processes.js';
import { scrapeJob, startPrometheus } from '../support/prometheus.js';
import { writeTree, type Tree } from '../support/tree.js';

function folderOf(files: Tree): string {
  const folder = tempFolder();
  writeTree(folder, files);
  return folder;
}

const GOOD_FILES = {
  'a/plain.prom': lines(
    String.raw`# HELP t_jobs_total Jobs \\ "runs"\n.`,
    '# TYPE t_jobs_total counter',
    String.raw` t_jobs_total { path = "C:\\a\n\"é\"" , } 1.5e3`,
    ...['t_jobs_total{other="x"} +Inf', 't_jobs 1e21', '# TYPE t_bare counter', 't_bare -0.25', 't:rule NaN'],
  ),
  'b/distributions.prom': lines(
    ...['# TYPE t_h histogram', 't_h_count 4', 't_h_bucket{le="2000000"} 3', 't_h_bucket{le="0.00001"} 1'],
    ...['t_h_bucket{le="1.0"} 2', 't_h_bucket{x="1",le="+Inf"} 2', 't_h_count{x="1"} 2', 't_h_sum 9'],
    ...['# TYPE t_s_total summary', 't_s_total{quantile="0.50"} 1', 't_s_total_count{x="1"} 2'],
  ),
  'b/empty.prom': '',
};

it.each([
  ['good files', {}],
  ['a half-written file', { 'a/half.prom': 't_half 1\nt_cut 12' }],
  ['a timestamp', { 'a/stamped.prom': 't_other 1\nt_stamped 1 1700000000000\n' }],
])('gives the series of node_exporter for %s', async (_, more) => {
  const directory = `--collector.textfile.directory=${folderOf({ ...GOOD_FILES, ...more })}/*`;
  const args = ['--collector.disable-defaults', '--collector.textfile', directory];
  const servers = [await startAgent(args), await startServer(peerBinary('node_exporter'), args)];
  onTestFinished(async () => void (await Promise.all(servers.map((server) => server.stop()))));
  const [ours, theirs] = await Promise.all(
    servers.map(async ({ url }) => only(await scrape(url), /^t|^node_textfile/)),
  );
  expect(ours).toEqual(theirs);
  expect(ours).toHaveProperty(['t_h_bucket{le="2e+06"}'], 3);
});

it('is accepted by Prometheus in both formats, whatever is in the folder', async () => {
  const folder = folderOf({
    ...GOOD_FILES,
    'b/later.prom': lines('node_load1 7', 'process_open_fds 0', 't_h_count 5', 't_jobs 2', 't_kept{x="\t\x1b"} 1'),
    'b/binary.prom': Buffer.from([0x1f, 0x8b, 0x08, 0, 0xff, 0x0a]),
  });
  execFileSync('mkfifo', [`${folder}/a/pipe.prom`]);
  const agent = await startAgent([`--collector.textfile.directory=${folder}/*`]);
  onTestFinished(async () => void (await agent.stop()));
  // Prometheus asks for OpenMetrics. promtool reads the text format, and exits with 3 for matters of style.
  const text = await (await fetch(`${agent.url}/metrics`)).text();
  expect(() => execFileSync('promtool', ['check', 'metrics'], { input: text, stdio: 'pipe' })).toThrow(
    expect.objectContaining({ status: 3 }),
  );
  const prometheus = await startPrometheus({ scrape_configs: [scrapeJob('agent', [agent.address])] });
  onTestFinished(() => prometheus.stop());
  await prometheus.queryEventually('node_textfile_scrape_error == 1 and on () t_kept and on () t_h_count == 4');
  expect(await prometheus.query('count({__name__=~"t[_:].*"})')).toMatchObject([{ value: 20 }]);
  expect(agent.output()).toMatch(/pipe\.prom.*not a regular file/);
});

it('stays under 256 MiB with 60 MB of files that are written anew, and slow readers', async () => {
  const many = Array.from({ length: 136 }, (_, index) => `l${index}="x"`).join();
  const labelsOf = (file: number) => (file === 0 ? many : `v="${file % 2 === 0 ? '' : '日'}${'x'.repeat(1200)}"`);
  const folder = tempFolder();
  const writeFiles = (round: number) => {
    for (let file = 0; file < 8; file++) {
      const samples = Array.from({ length: 6100 }, (_, line) => `t${file}{n="${line}",${labelsOf(file)}} ${round}\n`);
      writeTree(folder, { [`${file}.prom`]: samples.join('') });
    }
  };
  const agent = await startAgent([`--collector.textfile.directory=${folder}`, '--collector.timeout=100s']);
  onTestFinished(() => agent.stop());
  for (const round of [1, 2]) {
    writeFiles(round);
    const text = await eventually('room for a reply', async () => {
      const response = await fetch(`${agent.url}/metrics`);
      return response.ok && response.text();
    });
    expect(text.split(`"} ${round}\n`).length).toBeGreaterThan(8 * 6100);
    for (let reader = 0; reader < 4; reader++) {
      const socket = connect(Number(new URL(agent.url).port), '127.0.0.1').on('error', () => undefined);
      onTestFinished(() => void socket.destroy());
      socket.write('GET /metrics HTTP/1.1\r\nhost: test\r\n\r\n');
      await new Promise((resolve) => socket.once('readable', resolve));
    }
  }
  const peakKibibytes = Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${agent.pid}/status`, 'utf8'))?.[1]);
  expect(peakKibibytes / 1024).toBeLessThan(256);
}, 240_000);
