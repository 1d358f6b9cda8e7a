import {
  PodMonitor,
  PrometheusRule,
  ServiceMonitor,
} from '@kubernetes-models/prometheus-operator/monitoring.coreos.com/v1';
import { DaemonSet } from 'kubernetes-models/apps/v1';
import { NetworkPolicy } from 'kubernetes-models/networking.k8s.io/v1';
import { ConfigMap, Service, ServiceAccount } from 'kubernetes-models/v1';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { VERSION } from '../../src/version.js';
import { helm, render } from '../support/chart.js';
import { dashboards, readCheckout, rules } from '../support/dashboards.js';

const MODELS = {
  ConfigMap,
  DaemonSet,
  NetworkPolicy,
  PodMonitor,
  PrometheusRule,
  Service,
  ServiceAccount,
  ServiceMonitor,
};

const endpoint = 'http://collector.monitoring:4318';
const peers = [{ namespaceSelector: { matchLabels: { team: 'monitoring' } } }];

const OPTIONS = {
  defaults: {},
  'no host namespaces or root': { hostNetwork: false, hostPID: false, hostIPC: false, hostRoot: { enabled: false } },
  'an image by digest': {
    image: { repository: 'registry.example/agent', digest: `sha256:${'0'.repeat(64)}` },
    imagePullSecrets: [{ name: 'registry' }],
  },
  'no config': { config: null, resources: null, tolerations: [] },
  TLS: { webConfig: { secretName: 'web', tls: 'server' } },
  'mutual TLS': { webConfig: { secretName: 'web', tls: 'mutual' } },
  'push only': { pushOnly: true, otlp: { endpoint } },
  'a spool in an emptyDir': { otlp: { endpoint, spool: { enabled: true, type: 'emptyDir' } } },
  push: {
    otlp: {
      endpoint,
      names: 'prometheus',
      headersSecret: { name: 'key' },
      tlsSecretName: 'ca',
      spool: { enabled: true },
    },
  },
  ServiceMonitor: {
    serviceMonitor: {
      enabled: true,
      job: 'node-exporter',
      endpoint: { scrapeTimeout: '10s', relabelings: [{ targetLabel: 'site', replacement: 'ams' }] },
    },
  },
  'an image that is never pulled': { image: { pullPolicy: 'Never' } },
  PodMonitor: { podMonitor: { enabled: true, endpoint: { scrapeTimeout: '10s' } } },
  'values of a release that knew none of these': {
    podMonitor: null,
    serviceAccount: null,
    livenessProbe: null,
    readinessProbe: null,
  },
  'every way to write a setting': {
    config: {
      'log.level': 'debug',
      web: {},
      collector: {
        cpu: { enabled: true, info: 'yes' },
        'max-series': 2_000_000,
        timeout: '1m30s',
        netdev: { 'device-exclude': null, 'device-include': '^eth' },
      },
      'collector.sysctl_drift': { expect: { vm: { swappiness: 10 } } },
    },
    extraArgs: ['--no-collector.hwmon', '--log.format', 'json'],
  },
  PrometheusRule: { prometheusRule: { enabled: true } },
  dashboards: { dashboards: { enabled: true, namespace: 'grafana', annotations: { grafana_folder: 'Hosts' } } },
  NetworkPolicy: { networkPolicy: { enabled: true, scrapeFrom: peers, otlpTo: peers } },
  extras: {
    fullnameOverride: 'agent',
    podLabels: { team: 'shop' },
    podAnnotations: { note: 'yes' },
    priorityClassName: 'system-node-critical',
    affinity: { nodeAffinity: {} },
    extraArgs: ['--collector.services'],
    extraEnv: [{ name: 'HTTPS_PROXY', value: 'http://proxy:3128' }],
    extraVolumes: [{ name: 'text', hostPath: { path: '/var/lib/text' } }],
    extraVolumeMounts: [{ name: 'text', mountPath: '/text' }],
  },
};
const { TLS, push, ServiceMonitor: monitor, PrometheusRule: rule, NetworkPolicy: policy, extras } = OPTIONS;
const together = { ...TLS, ...push, ...monitor, ...rule, ...OPTIONS.dashboards, ...policy, ...extras };

test.each(Object.entries({ ...OPTIONS, together }))('%s: it lints, and every object is valid', (_, values) => {
  expect(helm(['lint', '--strict'], values)).toContain('0 chart(s) failed');
  const { objects, pod } = render(values);
  for (const object of objects) new MODELS[object.kind as keyof typeof MODELS](object).validate();
  const mounted = [...pod.containers, ...(pod.initContainers ?? [])].flatMap(({ volumeMounts = [] }) => volumeMounts);
  expect(new Set(mounted.map(({ name }) => name))).toEqual(new Set(pod.volumes?.map(({ name }) => name)));
});

test('the schemas do refuse a wrong object', () => {
  const daemonSet = render().one('DaemonSet');
  daemonSet.spec.template.spec.hostPID = 'yes';
  expect(() => new DaemonSet(daemonSet).validate()).toThrow(/hostPID/);
});

test('by default it runs this version everywhere, hardened', () => {
  const { objects, pod, container } = render();
  expect(objects.map(({ kind }) => kind).sort()).toEqual(['ConfigMap', 'DaemonSet', 'Service', 'ServiceAccount']);
  expect(pod).toMatchObject({
    automountServiceAccountToken: false,
    tolerations: [{ operator: 'Exists' }],
    securityContext: { runAsNonRoot: true, seccompProfile: { type: 'RuntimeDefault' } },
  });
  expect(pod.initContainers).toBeUndefined();
  expect(container).toMatchObject({
    image: `sysinfo-exporter:${VERSION}`,
    securityContext: { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: { drop: ['ALL'] } },
  });
  expect(container.volumeMounts?.filter(({ readOnly }) => !readOnly)).toEqual([]);
  expect(container.volumeMounts).toContainEqual(expect.objectContaining({ mountPropagation: 'HostToContainer' }));
});

test('a change of config replaces the pods, and a large number stays as it was written', () => {
  const changed = render({ config: { 'collector.sysctl_drift.expect': { 'kernel.pid_max': 4_194_304 } } });
  const [before, after] = [render(), changed].map(({ one }) => one('DaemonSet').spec.template.metadata.annotations);
  expect(after).not.toEqual(before);
  expect(changed.one('ConfigMap').data['config.yaml']).toContain('kernel.pid_max: 4194304');
});

test("the default filters leave out the pods' mounts and interfaces, and keep the node's", () => {
  const { filesystem, netdev } = parse(render().one('ConfigMap').data['config.yaml']).collector;
  const kept = (pattern: string, names: string[]) => names.filter((name) => !new RegExp(pattern).test(name));
  const [mounts, interfaces] = [
    ['/', '/run', '/var/lib/kubelet', '/var/lib/containerd'],
    ['eth0', 'eno1', 'cni0', 'lxcbr0'],
  ];
  const podMounts = ['/var/lib/kubelet/pods/1/volumes/a', '/run/containerd/io.containerd.grpc.v1.cri/sandboxes/1/shm'];
  expect(kept(filesystem['mount-points-exclude'], [...mounts, ...podMounts])).toEqual(mounts);
  expect(kept(netdev['device-exclude'], [...interfaces, 'veth1a2b3c4d', 'cali0123456789a'])).toEqual(interfaces);
});

test('the ServiceMonitor finds the Service, which finds the pods, on the moved port', () => {
  const { one, container } = render({ ...monitor, ...TLS, port: 9101 });
  const [service, { spec, metadata }] = [one('Service'), one('ServiceMonitor')];
  expect(metadata.labels.release).toBe('kube-prometheus-stack');
  expect(service.metadata.labels).toMatchObject(spec.selector.matchLabels);
  expect(one('DaemonSet').spec.template.metadata.labels).toMatchObject(service.spec.selector);
  expect(spec.endpoints).toMatchObject([{ port: service.spec.ports[0].name, scheme: 'https', scrapeTimeout: '10s' }]);
  expect(spec.endpoints[0].relabelings).toMatchObject([
    { targetLabel: 'job', replacement: 'node-exporter' },
    { targetLabel: 'instance' },
    { targetLabel: 'site' },
  ]);
  expect(container.ports).toMatchObject([{ name: service.spec.ports[0].targetPort, containerPort: 9101 }]);
  expect(container.args).toContain('--web.listen-address=:9101');
});

test('the rules and dashboards come through Helm unchanged, templates and all', () => {
  const { objects, one } = render({ ...rule, ...OPTIONS.dashboards });
  expect(one('PrometheusRule').spec).toEqual(parse(readCheckout('deploy/alerts.yml')));
  const forGrafana = objects.filter(({ metadata }) => metadata.labels.grafana_dashboard === '1');
  expect(forGrafana.flatMap(({ data }) => Object.values<string>(data)).map((text) => JSON.parse(text))).toEqual(
    dashboards,
  );
});

test('alerts can be left out and labelled', () => {
  const prometheusRule = { enabled: true, disabled: ['SysinfoOomKill'], alertLabels: { team: 'shop' } };
  expect(render({ prometheusRule }).one('PrometheusRule').spec.groups[0].rules).toEqual(
    rules
      .filter(({ alert }) => alert !== 'SysinfoOomKill')
      .map((kept) => ({ ...kept, labels: { ...kept.labels, team: 'shop' } })),
  );
});

test.each([
  [endpoint, 4318],
  ['https://otlp.example/v1', 443],
  ['http://[fd00::1]', 80],
])('the NetworkPolicy lets DNS and %s out', (url, port) => {
  const { egress } = render({ ...policy, otlp: { endpoint: url } }).one('NetworkPolicy').spec;
  expect(egress).toMatchObject([
    { ports: [{ port: 53, protocol: 'UDP' }, { port: 53 }] },
    { ports: [{ port }], to: peers },
  ]);
});

test('the kubelet has no client certificate, so with mutual TLS it only connects', () => {
  const { livenessProbe, readinessProbe } = render(OPTIONS['mutual TLS']).container;
  for (const probe of [livenessProbe, readinessProbe]) expect(probe?.tcpSocket).toEqual({ port: 'metrics' });
});

test('a Secret that Helm cannot see may switch TLS on, so the probes only connect', () => {
  expect(render({ webConfig: { secretName: 'web' } }).container.readinessProbe?.tcpSocket).toEqual({ port: 'metrics' });
});

test('the PodMonitor finds the pods and their port', () => {
  const { one, container } = render(OPTIONS.PodMonitor);
  const { selector, podMetricsEndpoints } = one('PodMonitor').spec;
  expect(one('DaemonSet').spec.template.metadata.labels).toMatchObject(selector.matchLabels);
  expect(podMetricsEndpoints).toMatchObject([{ port: container.ports?.[0]?.name, scrapeTimeout: '10s' }]);
});

test("the pod runs as the chart's ServiceAccount, as one that exists, or as the default", () => {
  const accounts = (serviceAccount: object) => {
    const { one, pod } = render({ serviceAccount });
    return [one('ServiceAccount')?.metadata.name, pod.serviceAccountName];
  };
  expect(accounts({})).toEqual(['hosts-sysinfo-exporter', 'hosts-sysinfo-exporter']);
  expect(accounts({ create: false, name: 'ours' })).toEqual([undefined, 'ours']);
  expect(accounts({ create: false })).toEqual([undefined, undefined]);
});

test('the probes can be tuned', () => {
  const { container } = render({ livenessProbe: { periodSeconds: 30 }, readinessProbe: { timeoutSeconds: 9 } });
  expect(container.livenessProbe).toMatchObject({
    httpGet: { path: '/-/healthy' },
    periodSeconds: 30,
    failureThreshold: 12,
  });
  expect(container.readinessProbe).toMatchObject({ httpGet: { path: '/-/ready' }, timeoutSeconds: 9 });
});

test.each([
  [{ image: {} }, /image.repository is required/],
  [{ config: { colector: { cpu: false } } }, /no setting colector.cpu/],
  [{ config: { 'collector.cpu': { enabled: true, infos: true } } }, /no setting collector.cpu.infos/],
  [{ config: { web: 'on' } }, /no setting web/],
  [{ config: { log: { level: 'loud' } } }, /log.level cannot be "loud"/],
  [{ config: { 'collector.timeout': 10 } }, /collector.timeout cannot be "10"/],
  [{ config: { 'collector.netdev.device-include': '^eth' } }, /needs config.collector.netdev.device-exclude=null/],
  [{ extraArgs: ['--collector.servises'] }, /no flag --collector.servises/],
  [{ ...monitor, ...OPTIONS.PodMonitor }, /each node twice/],
  [{ serviceMonitr: {} }, /serviceMonitr/],
  [{ port: 80 }, /port/],
  [{ otlp: { endpoint: 'https://user:secret@otlp.example' } }, /endpoint/],
  [{ pushOnly: true }, /need otlp.endpoint/],
  [{ ...OPTIONS['push only'], ...monitor }, /nothing to scrape/],
  [{ webConfig: { tls: 'server' } }, /needs webConfig.secretName/],
  [{ prometheusRule: { enabled: true, disabled: ['OomKill'] } }, /there is no alert OomKill/],
])('%j is refused', (values, message) => {
  expect(() => render(values)).toThrow(message);
});
