// The chart's pod, from our image, under a real kubelet and containerd in the guest.
import { get } from 'node:https';
import { createServer } from 'node:http';
import { gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startControlPlane, type ControlPlane } from '../support/cluster/control-plane.js';
import { joinCluster, NODE_NAME } from '../support/cluster/node.js';
import { Guest, HOST_ADDRESS } from '../support/guest/guest.js';
import {
  AGENT_PORT,
  automountRequests,
  PATIENCE_MILLIS,
  PATIENT_FLAGS,
  scrapeGuest,
} from '../support/guest/service.js';
import { pointsIn } from '../support/otlp.js';
import { eventually, freePort } from '../support/processes.js';
import { releaseFile } from '../support/release.js';
import { authority, hashOf, serverPair, TLS_FILES } from '../support/web-config.js';

const MIB = 2 ** 20;

let cluster: ControlPlane;
let guest: Guest;
let endpoint: string;
const receiver = { status: 503, requests: [] as { authorization?: string; body: string }[] };
const server = createServer(async (request, response) => {
  const body = gunzipSync(Buffer.concat(await request.toArray())).toString();
  receiver.requests.push({ authorization: request.headers.authorization, body });
  response.writeHead(receiver.status).end();
});

beforeAll(async () => {
  const port = await freePort();
  server.listen(port, '127.0.0.1');
  endpoint = `http://${HOST_ADDRESS}:${port}`;
  cluster = await startControlPlane();
  guest = await Guest.boot({ guestPorts: [AGENT_PORT], hostPorts: [cluster.port, port] });
  await joinCluster(guest, cluster);
});
afterAll(async () => {
  await Promise.all([guest?.stop(), cluster?.stop()]);
  server.close();
});

/** Installs or upgrades the one release, and gives its pod once the kubelet's probes find it ready. */
async function deploy(values: object) {
  const base = { image: { repository: 'sysinfo-exporter' }, extraArgs: PATIENT_FLAGS.split(' ') };
  await cluster.helm(`upgrade --install hosts ${releaseFile.chart()}`, { ...base, ...values });
  await cluster.kubectl('rollout status daemonset/hosts-sysinfo-exporter --timeout=8m').catch(async (error) => {
    throw new Error(`${await cluster.kubectl('describe pods')}${await podLog()}`, { cause: error });
  });
  return (await cluster.get('pods')).items[0];
}

const podLog = async () => (await guest.attempt('cat /var/log/pods/*/*/*.log')).stdout;
const agentPid = () => guest.run('pgrep -f ^/usr/bin/sysinfo-exporter');

test("it reports the node's mounts, name and OS, from inside the chart's security context and limit", async () => {
  await deploy({ systemd: { enabled: true }, config: { collector: { services: true, 'services.containers': true } } });
  const pid = await agentPid();
  expect(await guest.run(`cat /proc/${pid}/status`)).toMatch(
    /^Uid:\s+65534\s.*^CapEff:\s+0+$.*^NoNewPrivs:\s+1.*^Seccomp:\s+2/ms,
  );
  expect(await guest.run(`cat /proc/${pid}/mounts`)).toMatch(/^overlay \/ overlay ro,/m);

  const scrape = await scrapeGuest(guest);
  expect(scrape.by('mountpoint', 'node_filesystem_readonly')).toMatchObject({ '/': 0, '/share': 1 });
  expect(scrape.value('node_filesystem_size_bytes', { mountpoint: '/' })).toBe(
    Number(await guest.run('df -B1 --output=size / | tail -1')),
  );
  expect(scrape.all('node_uname_info')).toMatchObject([{ labels: { nodename: 'guest' } }]);
  expect(scrape.all('node_os_info')).toMatchObject([{ labels: { id: 'debian', version_id: '12' } }]);
  expect(scrape.value('node_timex_tick_seconds')).toBe(0.01);
  expect(scrape.all('node_scrape_collector_success').filter(({ value }) => value !== 1)).toEqual([]);
  expect(await podLog()).toContain('started');
  expect(await podLog()).not.toMatch(/WARN|ERROR/);
});

test("it has the node's units, and its own cgroup series join to its name", async () => {
  const [scrape, { items }] = [await scrapeGuest(guest), await cluster.get('pods')];
  expect(scrape.value('node_systemd_unit_state', { name: 'kubelet.service', state: 'active' })).toBe(1);
  const { name: pod, namespace } = items[0].metadata;
  const named = scrape.all('sysinfo_container_info', { namespace, pod }).map(({ labels }) => labels);
  const cgroup = await guest.run(`cut -d: -f3- /proc/${await agentPid()}/cgroup`);
  expect(named).toEqual([
    { namespace, pod, cgroup: cgroup.slice(0, cgroup.lastIndexOf('/')) },
    { namespace, pod, cgroup, container: 'sysinfo-exporter' },
  ]);
  for (const labels of named)
    expect(scrape.value('sysinfo_cgroup_memory_used_bytes', { cgroup: labels.cgroup! })).toBeGreaterThan(10 * MIB);
});

test('its scrapes trigger no automount', async () => {
  expect(await guest.run(`grep binfmt_misc /proc/${await agentPid()}/mounts`)).toMatch(
    /^systemd-1 \/host\/proc\S+ autofs/m,
  );
  await scrapeGuest(guest);
  expect(await automountRequests(guest)).toBe(0);
});

test('behind TLS and a password, pushing through a spool, it stays within its memory request', async () => {
  const webConfig = { tls_server_config: TLS_FILES, basic_auth_users: { prometheus: hashOf('secret') } };
  const files = { 'web.yml': JSON.stringify(webConfig), 'server.crt': serverPair.cert, 'server.key': serverPair.key };
  await cluster.create({ kind: 'Secret', metadata: { name: 'web' }, stringData: files });
  await cluster.create({
    kind: 'Secret',
    metadata: { name: 'vendor' },
    stringData: { otlp: 'Authorization: Bearer s3cret\n' },
  });
  const pod = await deploy({ ...pushing(), webConfig: { secretName: 'web', tls: 'server' } });

  const statusOf = (auth?: string) =>
    new Promise((resolve, reject) => {
      const url = `${guest.url(AGENT_PORT).replace('http', 'https')}/metrics`;
      get(url, { ca: authority.cert, auth }, (reply) => resolve(reply.resume().statusCode)).on('error', reject);
    });
  expect(await statusOf()).toBe(401);
  for (let scrape = 0; scrape < 30; scrape++) expect(await statusOf('prometheus:secret')).toBe(200);
  await eventually('a refused push', () => receiver.requests.length > 0, PATIENCE_MILLIS);

  const pid = await agentPid();
  const peakResidentBytes = 1024 * Number(await guest.run(`awk '/VmHWM/ { print $2 }' /proc/${pid}/status`));
  const cgroup = `/sys/fs/cgroup$(cut -d: -f3- /proc/${pid}/cgroup)`;
  const [peakBytes, limitBytes] = (await guest.run(`cat ${cgroup}/memory.{peak,max}`)).split('\n').map(Number);
  console.info(
    `the pod's peak: ${peakResidentBytes / MIB} MiB resident, ${peakBytes! / MIB} MiB charged to its cgroup`,
  );
  const { requests, limits } = pod.spec.containers[0].resources;
  expect(limitBytes).toBe(parseInt(limits.memory) * MIB);
  expect(Math.max(peakResidentBytes, peakBytes!)).toBeLessThan(parseInt(requests.memory) * MIB);
});

test("pushing only, it sends the last pod's spool, with the Secret's headers and the node's name", async () => {
  const [refused] = receiver.requests;
  await deploy({ ...pushing(), pushOnly: true, hostRoot: { enabled: false } });
  receiver.requests.length = 0;
  receiver.status = 200;
  expect(await eventually('the spooled push', () => receiver.requests[0], PATIENCE_MILLIS)).toEqual(refused);
  expect(refused?.authorization).toBe('Bearer s3cret');
  expect(pointsIn(refused?.body ?? '')[0]?.resource).toMatchObject({
    'k8s.node.name': NODE_NAME,
    'k8s.cluster.name': 'east, 1+1',
    'host.name': 'guest',
  });
});

test("without the node's root, it does not pass the image off as the node", async () => {
  const text = await guest.run(`curl -sS http://127.0.0.1:${AGENT_PORT}/metrics`);
  expect(text).toMatch(/^node_memory_MemTotal_bytes/m);
  expect(text).not.toMatch(/^(node_os_info|node_filesystem_size_bytes|sysinfo_libc_info)/m);
});

function pushing() {
  return {
    config: { otlp: { protocol: 'http/json', interval: '15s', 'shutdown-timeout': '2s' } },
    otlp: {
      endpoint,
      resourceAttributes: { 'k8s.cluster.name': 'east, 1+1' },
      headersSecret: { name: 'vendor', key: 'otlp' },
      spool: { enabled: true },
    },
  };
}
