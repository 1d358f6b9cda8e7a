// Beside the real node_exporter, on this host.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { parseExposition, type ParsedSample } from '../support/exposition.js';
import { differences, hostSamples } from '../support/parity.js';
import { AGENT_BIN, peerBinary, startAgent, startServer, type Serving } from '../support/processes.js';
import { scrapeJob, startPrometheus, type Result } from '../support/prometheus.js';

const PEERS = [
  { name: 'upstream', command: peerBinary('node_exporter'), args: [] as string[] },
  {
    name: "Debian's",
    command: 'prometheus-node-exporter',
    // Without Debian's extras, and without zram, which later releases leave out too.
    args: [
      '--no-collector.systemd',
      '--collector.textfile.directory=',
      String.raw`--collector.diskstats.device-exclude=^(z?ram|loop|fd|(h|s|v|xv)d[a-z]|nvme\d+n\d+p)\d+$`,
    ],
  },
];

async function samplesOf({ url }: Serving): Promise<ParsedSample[]> {
  return hostSamples(parseExposition(await (await fetch(`${url}/metrics`)).text()));
}

/** Later releases have added labels, and an older one's series is ours without them. */
function counterpartOf({ name, labels }: ParsedSample, ours: ParsedSample[]): ParsedSample | undefined {
  return ours.find(
    (our) => our.name === name && Object.entries(labels).every(([key, text]) => our.labels[key] === text),
  );
}

let agent: Serving;
beforeAll(async () => void (agent = await startAgent()));
afterAll(() => agent.stop());

describe.each(PEERS)('$name node_exporter', ({ name, command, args }) => {
  it('has no default series that we lack, and the same types and constant values', async () => {
    const peer = await startServer(command, args);
    onTestFinished(async () => void (await peer.stop()));
    const [theirs, ours] = await Promise.all([samplesOf(peer), samplesOf(agent)]);
    expect(theirs.length).toBeGreaterThan(200);
    expect(differences(theirs, ours, name === 'upstream' ? undefined : counterpartOf)).toEqual([]);
  });

  it('has no flag that we refuse, at its default value', () => {
    const { stdout, stderr } = spawnSync(command, ['--help'], { encoding: 'utf8' });
    const listed = [...(stdout + stderr).matchAll(/^ {6}--(?:\[no-\])?(\w+\.[\w.-]+)(?:=(\S*))?/gm)];
    const flags = listed.map(([, flag = '', shown]) => {
      if (shown === undefined) return `--${flag}`;
      const hasNoDefault = shown.startsWith('COLLECTOR.');
      if (hasNoDefault) return `--${flag}=${flag.startsWith('collector.sysctl.') ? 'kernel.pid_max' : ''}`;
      return `--${flag}=${shown.startsWith('"') ? JSON.parse(shown) : shown}`;
    });
    expect(flags.length).toBeGreaterThan(120);
    expect(execFileSync(AGENT_BIN, ['check-config', ...flags], { encoding: 'utf8', stdio: 'pipe' })).toContain(
      'is valid',
    );
  });
});

it("gives netdev's optional series as upstream does", async () => {
  const options = ['address-info', 'label-ifalias', 'enable-detailed-metrics'].map(
    (name) => `--collector.netdev.${name}`,
  );
  const args = ['--collector.disable-defaults', '--collector.netdev', '--web.disable-exporter-metrics', ...options];
  const servers = [await startAgent(args), await startServer(peerBinary('node_exporter'), args)];
  onTestFinished(async () => void (await Promise.all(servers.map((server) => server.stop()))));
  const [ours, theirs] = (await Promise.all(servers.map(samplesOf))).map((all) => all.map(({ key }) => key).sort());
  expect(ours).toEqual(theirs);
});

const dashboardPath = process.env.NODE_EXPORTER_FULL_JSON;

const PASSING_STATE = /^(?:[RDZ]|syn_\w+|fin_wait\d|time_wait|close|close_wait|last_ack|closing)$/;

it.skipIf(dashboardPath === undefined)('answers every query of Node Exporter Full as upstream does', async () => {
  const queries: string[] = [];
  JSON.parse(gunzipSync(readFileSync(dashboardPath ?? '')).toString(), (key, value) => {
    if (key === 'expr') queries.push(value);
    return value;
  });
  // The dashboard has panels for these, which are off by default.
  const args = ['--collector.processes', '--collector.interrupts', '--collector.tcpstat'];
  const [ours, theirs] = [await startAgent(args), await startServer(peerBinary('node_exporter'), args)];
  const prometheus = await startPrometheus({
    global: { scrape_interval: '3s' },
    scrape_configs: [scrapeJob('node', [ours.address, theirs.address])],
  });
  onTestFinished(async () => void (await Promise.all([prometheus.stop(), ours.stop(), theirs.stop()])));
  await prometheus.queryEventually('count(sum_over_time(up[5m]) >= 3) == 2');

  async function labelSets(query: string, { address }: Serving): Promise<string[]> {
    const filled = query.replaceAll('$node', address).replaceAll('$job', 'node').replaceAll('$__rate_interval', '5m');
    const withoutInstance = ({ metric }: Result) => JSON.stringify({ ...metric, instance: undefined });
    // Whether a process is running or a socket closing depends on the instant, and the two are scraped apart.
    const isLasting = ({ metric }: Result) => !PASSING_STATE.test(metric.state ?? '');
    return (await prometheus.query(filled)).filter(isLasting).map(withoutInstance).sort();
  }

  let answered = 0;
  for (const query of queries) {
    const [expected, actual] = await Promise.all([labelSets(query, theirs), labelSets(query, ours)]);
    if (expected.length === 0) continue;
    answered++;
    // These have a series for each collector, and we have more collectors.
    if (query.startsWith('node_scrape_collector_'))
      expect.soft(actual, query).toEqual(expect.arrayContaining(expected));
    else expect.soft(actual, query).toEqual(expected);
  }
  console.info(`node_exporter has data for ${answered} of ${queries.length} queries`);
  expect(answered).toBeGreaterThan(queries.length / 2);
});
