// The packaged chart before a real API server and DaemonSet controller. The nodes here are only records.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startControlPlane, type ControlPlane } from '../support/cluster/control-plane.js';
import { eventually } from '../support/processes.js';
import { releaseFile } from '../support/release.js';
import { MUTUAL_TLS, TLS_FILES } from '../support/web-config.js';

const image = { repository: 'registry.example/sysinfo-exporter' };

let cluster: ControlPlane;
beforeAll(async () => void (cluster = await startControlPlane()));
afterAll(() => cluster?.stop());

const install = (release: string, values: object, flags = '') =>
  cluster.helm(`upgrade --install ${release} ${releaseFile.chart()}${flags}`, values);

test.each(['hosts', '1abc', 'a.b', '123', 'x'.repeat(53)])('the release name %s installs', async (release) => {
  const otlp = { endpoint: 'http://collector:4318', spool: { enabled: true } };
  await install(release, { image, otlp, dashboards: { enabled: true }, networkPolicy: { enabled: true } });
  const { items } = await cluster.get(`daemonset,service,serviceaccount -l app.kubernetes.io/instance=${release}`);
  expect(items).toHaveLength(3);
  await cluster.helm(`uninstall ${release}`);
});

test('the DaemonSet keeps off Fargate and virtual nodes', async () => {
  const nodes = {
    metal: {},
    fargate: { 'eks.amazonaws.com/compute-type': 'fargate' },
    virtual: { type: 'virtual-kubelet' },
  };
  for (const [name, labels] of Object.entries(nodes)) {
    await cluster.create({ kind: 'Node', metadata: { name, labels: { 'kubernetes.io/os': 'linux', ...labels } } });
  }
  await install('placed', { image });
  const wanted = async () => (await cluster.get('daemonset placed-sysinfo-exporter')).status.desiredNumberScheduled;
  expect(await eventually('the controller', wanted)).toBe(1);
});

test.each([
  ['none', { tls_server_config: TLS_FILES }, 'server'],
  ['server', { tls_server_config: MUTUAL_TLS }, 'mutual'],
  ['mutual', { basic_auth_users: {} }, 'none'],
])('tls: %s is refused for the Secret %j, which needs %s', async (tls, config, needed) => {
  await cluster.create({ kind: 'Secret', metadata: { name: tls }, stringData: { 'web.yml': JSON.stringify(config) } });
  await expect(install(tls, { image, webConfig: { secretName: tls, tls } })).rejects.toThrow(
    `needs webConfig.tls=${needed}`,
  );
  await install(tls, { image, webConfig: { secretName: tls, tls: needed } });
});

test('an image that no registry has is refused, unless the release already runs it', async () => {
  await expect(install('local', {})).rejects.toThrow('image.repository is required');
  await install('local', { image: { repository: 'sysinfo-exporter' } });
  await expect(install('local', { port: 9101 })).resolves.toContain('deployed');
});

test('an unknown key under config is refused', async () => {
  const values = { image, config: { collector: { servises: true } } };
  await expect(install('typo', values)).rejects.toThrow('no setting collector.servises');
});

test('the namespace must allow the privileged Pod Security level, for host paths and namespaces alone', async () => {
  await cluster.create({
    kind: 'Namespace',
    metadata: { name: 'strict', labels: { 'pod-security.kubernetes.io/enforce': 'restricted' } },
  });
  await install('strict', { image }, ' --namespace=strict');
  const { spec } = (await cluster.get('daemonset strict-sysinfo-exporter -n strict')).spec.template;
  const refusal = await cluster
    .create({ kind: 'Pod', metadata: { name: 'pod', namespace: 'strict' }, spec })
    .catch(String);
  expect(refusal).toMatch(/violates PodSecurity.*host namespaces.*restricted volume types/);
  expect(refusal).not.toMatch(/capabilities|runAsNonRoot|seccomp|allowPrivilegeEscalation/);
});
