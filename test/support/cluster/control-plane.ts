// etcd, the API server, the controller manager and the scheduler, on this machine's loopback.
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { createAuthority } from '../certificates.js';
import { HOST_ADDRESS } from '../guest/guest.js';
import { eventually, freePort, peerBinary, start, TOOLS } from '../processes.js';
import { writeTree } from '../tree.js';

const TOKEN = 'test-token';

export const kubernetesBinary = (name: string) => join(TOOLS, 'kubernetes/bin', name);

export async function startControlPlane() {
  const folder = mkdtempSync(join(tmpdir(), 'sysinfo-cluster-'));
  const [port, etcdUrl, etcdPeerUrl] = [
    await freePort(),
    `http://127.0.0.1:${await freePort()}`,
    `http://127.0.0.1:${await freePort()}`,
  ];
  const authority = createAuthority();
  const { cert, key } = authority.server({ altNames: ['127.0.0.1', HOST_ADDRESS], keyType: 'rsa' });
  const kubeconfigFor = (address: string) =>
    JSON.stringify({
      apiVersion: 'v1',
      kind: 'Config',
      clusters: [
        {
          name: 'test',
          cluster: { server: `https://${address}:${port}`, 'certificate-authority-data': btoa(authority.cert) },
        },
      ],
      users: [{ name: 'test', user: { token: TOKEN } }],
      contexts: [{ name: 'test', context: { cluster: 'test', user: 'test', namespace: 'default' } }],
      'current-context': 'test',
    });
  writeTree(folder, { cert, key, tokens: `${TOKEN},admin,1,system:masters\n`, kubeconfig: kubeconfigFor('127.0.0.1') });

  const launch = (name: string, flags: string) =>
    start(kubernetesBinary(name), flags.trim().split(/\s+/), { cwd: folder });
  async function client(program: string, args: string[], input = ''): Promise<string> {
    const env = { ...process.env, HOME: folder, KUBECONFIG: `${folder}/kubeconfig` };
    const running = promisify(execFile)(program, args, { env });
    running.child.stdin?.on('error', () => undefined).end(input);
    return (await running).stdout;
  }
  const kubectl = (args: string, input?: object) =>
    client(kubernetesBinary('kubectl'), args.split(' '), JSON.stringify(input));

  const servers = [
    launch(
      'etcd',
      `--listen-client-urls=${etcdUrl} --advertise-client-urls=${etcdUrl} --listen-peer-urls=${etcdPeerUrl}`,
    ),
    launch(
      'kube-apiserver',
      `--etcd-servers=${etcdUrl} --bind-address=127.0.0.1 --secure-port=${port} --advertise-address=${HOST_ADDRESS}
      --endpoint-reconciler-type=none --tls-cert-file=cert --tls-private-key-file=key --token-auth-file=tokens
      --service-account-key-file=key --service-account-signing-key-file=key --service-account-issuer=https://test
      --service-cluster-ip-range=198.51.100.0/24 --authorization-mode=RBAC`,
    ),
  ];
  async function stop() {
    await Promise.all(servers.map((server) => server.stop('SIGKILL')));
    rmSync(folder, { recursive: true, force: true });
  }
  await eventually('the API server', () => kubectl('get --raw /readyz'), 120_000).catch(async (error) => {
    await stop();
    throw new Error(servers.map((server) => server.output().slice(-2000)).join('\n'), { cause: error });
  });
  const controller = '--kubeconfig=kubeconfig --leader-elect=false --secure-port=0';
  servers.push(
    launch(
      'kube-controller-manager',
      `${controller} --controllers=daemonset,serviceaccount,garbagecollector,nodelifecycle --node-monitor-grace-period=10m`,
    ),
    launch('kube-scheduler', controller),
  );

  return {
    port,
    guestKubeconfig: kubeconfigFor(HOST_ADDRESS),
    kubectl,
    get: async (what: string) => JSON.parse(await kubectl(`get ${what} -o json`)),
    create: (object: object) => kubectl('create -f -', { apiVersion: 'v1', ...object }),
    /** Rejects with Helm's own words. */
    helm: (args: string, values?: object) =>
      client(peerBinary('helm'), [...args.split(' '), ...(values ? ['--values=-'] : [])], JSON.stringify(values)),
    stop,
  };
}

export type ControlPlane = Awaited<ReturnType<typeof startControlPlane>>;
