// The chart's own arguments, config and volumes, around the built agent.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, statfsSync } from 'node:fs';
import { get } from 'node:https';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { render, type Release } from '../support/chart.js';
import { parseExposition } from '../support/exposition.js';
import { tempFolder } from '../support/fake-host.js';
import { pointsIn, startReceiver } from '../support/otlp.js';
import { NODE_NAME, podOf } from '../support/pod.js';
import { AGENT_BIN, eventually, freePort } from '../support/processes.js';
import type { Tree } from '../support/tree.js';
import { authority, hashOf, serverPair, TLS_FILES } from '../support/web-config.js';

async function startPod(release: Release, secrets?: Record<string, Tree>) {
  const run = podOf(release, secrets);
  for (const container of release.pod.initContainers ?? []) {
    const init = run(container);
    await eventually(container.name, () => init.child.exitCode !== null);
    expect(init.child.exitCode, init.output()).toBe(0);
  }
  const agent = run(release.container);
  await eventually('the agent', () => agent.child.exitCode !== null || agent.output().includes('started'));
  expect(agent.child.exitCode, agent.output()).toBeNull();
  return agent;
}

function probeUrls({ container }: Release): string[] {
  return [container.readinessProbe?.httpGet, container.livenessProbe?.httpGet].map((probe) => {
    const port = container.ports?.find(({ name }) => name === probe?.port)?.containerPort;
    return `${probe?.scheme?.toLowerCase()}://${probe?.host ?? '127.0.0.1'}:${port}${probe?.path}`;
  });
}

const lookUp = (text: string) => (name: string) => parseExposition(text).filter((sample) => sample.name === name);
const scrapePort = async (port: number) => lookUp(await (await fetch(`http://127.0.0.1:${port}/metrics`)).text());

describe.runIf(process.getuid?.() === 0)('in a mount namespace laid out like the pod', () => {
  test("it reports the host's mount points, name and OS, without root and on a read-only root", async () => {
    const port = await freePort();
    const release = render({ port });
    const agent = await startPod(release);
    expect(readFileSync(`/proc/${agent.pid}/status`, 'utf8')).toMatch(
      /^Uid:\s+65534\s.*^CapEff:\s+0+$.*^NoNewPrivs:\s+1/ms,
    );
    expect(readFileSync(`/proc/${agent.pid}/mounts`, 'utf8')).toMatch(/^image \/ tmpfs ro,/m);
    for (const url of probeUrls(release)) expect((await fetch(url)).status).toBe(200);

    const inPod = await scrapePort(port);
    const onHost = lookUp(execFileSync(AGENT_BIN, ['dump'], { encoding: 'utf8' }));
    const mounts = (find: typeof inPod) =>
      find('node_filesystem_readonly').map(({ labels, value }) => [labels.mountpoint, value]);
    expect(mounts(onHost)).toEqual(expect.arrayContaining(mounts(inPod)));
    expect(mounts(inPod)).toContainEqual(['/', 0]);
    const { blocks, bsize } = statfsSync('/');
    expect(inPod('node_filesystem_size_bytes').find(({ labels }) => labels.mountpoint === '/')?.value).toBe(
      blocks * bsize,
    );
    expect(inPod('node_uname_info')).toMatchObject([{ labels: { nodename: hostname() } }]);
    expect(inPod('node_os_info')).toEqual(onHost('node_os_info'));
    expect(inPod('node_scrape_collector_success').filter(({ value }) => value !== 1)).toEqual([]);
    expect(await agent.stop()).toBe(0);
    expect(agent.output()).not.toMatch(/WARN|ERROR/);
  });

  test("without the host's root, it does not pass the image off as the host", async () => {
    const port = await freePort();
    await startPod(render({ port, hostRoot: { enabled: false } }));
    const inPod = await scrapePort(port);
    expect(inPod('node_memory_MemTotal_bytes')).toHaveLength(1);
    expect(['node_os_info', 'node_filesystem_size_bytes', 'sysinfo_libc_info'].flatMap(inPod)).toEqual([]);
  });

  test('the probes pass behind TLS and a password', async () => {
    const port = await freePort();
    const release = render({ port, webConfig: { secretName: 'web', tls: 'server' } });
    const config = { tls_server_config: TLS_FILES, basic_auth_users: { prometheus: hashOf('secret') } };
    await startPod(release, {
      web: { 'web.yml': JSON.stringify(config), 'server.crt': serverPair.cert, 'server.key': serverPair.key },
    });
    const statusOf = (url: string) =>
      new Promise((resolve, reject) =>
        get(url, { ca: authority.cert }, (reply) => resolve(reply.resume().statusCode)).on('error', reject),
      );
    const urls = [...probeUrls(release), `https://127.0.0.1:${port}/metrics`];
    expect(await Promise.all(urls.map(statusOf))).toEqual([200, 200, 401]);
  });

  test("pushing only, it sends the Secret's headers and the node's name, and its spool outlives the pod", async () => {
    let status = 503;
    const receiver = await startReceiver((response) => response.writeHead(status).end());
    const hostPath = tempFolder();
    const release = render({
      port: await freePort(),
      pushOnly: true,
      config: { otlp: { protocol: 'http/json', interval: '1s', 'shutdown-timeout': '1s' } },
      otlp: {
        endpoint: receiver.url,
        resourceAttributes: { 'k8s.cluster.name': 'east, 1+1' },
        headersSecret: { name: 'vendor', key: 'otlp' },
        spool: { enabled: true, hostPath },
      },
    });
    const secrets = { vendor: { otlp: 'Authorization: Bearer s3cret\n' } };
    const first = await startPod(release, secrets);
    for (const url of probeUrls(release)) expect((await fetch(url)).status).toBe(200);
    await eventually('a refused push', () => receiver.requests.length > 0);
    await first.stop();
    expect(readdirSync(join(hostPath, 'monitoring_hosts-sysinfo-exporter'))).not.toEqual([]);

    const [refused] = receiver.requests.splice(0);
    status = 200;
    await startPod(release, secrets);
    const delivered = await eventually('the spooled push', () => receiver.requests[0]);
    expect(delivered.body.toString()).toBe(refused?.body.toString());
    expect(delivered.headers.authorization).toBe('Bearer s3cret');
    expect(pointsIn(delivered.body.toString())[0]?.resource).toMatchObject({
      'k8s.node.name': NODE_NAME,
      'k8s.cluster.name': 'east, 1+1',
      'host.name': hostname(),
    });
  });
});
