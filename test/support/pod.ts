// Plays the kubelet for one rendered pod: its volumes, user and read-only root, in a mount namespace. Needs root.
// It shares the other namespaces with this host, as the chart's defaults do. It applies no seccomp profile.
import { chmodSync, mkdirSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import type { IContainer, IVolume } from 'kubernetes-models/v1';
import { onTestFinished } from 'vitest';
import type { Release } from './chart.js';
import { readCheckout } from './dashboards.js';
import { tempFolder } from './fake-host.js';
import { CHECKOUT, start, type Running } from './processes.js';
import { writeTree, type Tree } from './tree.js';

export const NODE_NAME = 'node-7';

const ENTRYPOINT: string[] = JSON.parse(/^ENTRYPOINT (.*)/m.exec(readCheckout('deploy/Dockerfile'))?.[1] ?? '');

type Bind = [source: string, target: string, mode: 'ro' | 'rw'];

/** Stands in for the image. */
const IMAGE: Bind[] = [
  ['/usr', '/usr', 'ro'],
  ['/proc', '/proc', 'rw'],
  ['/dev', '/dev', 'rw'],
  [process.execPath, '/opt/bin/node', 'ro'],
  ...['dist', 'node_modules', 'package.json'].map((name): Bind => [
    realpathSync(join(CHECKOUT, name)),
    `/app/${name}`,
    'ro',
  ]),
];

const ENTER = `
  set -e
  root=$1; shift
  mount -t tmpfs -o mode=755 image "$root"
  for name in bin lib lib64 sbin; do ln -s usr/$name "$root/$name"; done
  mkdir "$root/etc"; echo ID=image > "$root/etc/os-release"
  while [[ $1 != -- ]]; do
    if [[ -d $1 ]]; then mkdir -p "$root$2"; else install -D /dev/null "$root$2"; fi
    mount --rbind "$1" "$root$2"
    mount -o "remount,bind,$3" "$root$2"
    shift 3
  done
  shift
  mount -o remount,bind,ro "$root"
  exec chroot "$root" "$@"`;

function readableFolder(files: Tree): string {
  const folder = tempFolder();
  chmodSync(folder, 0o755);
  writeTree(folder, files);
  return folder;
}

/** `secrets` has each Secret's keys, by its name. Call it inside a test. */
export function podOf({ pod, objects }: Release, secrets: Record<string, Tree> = {}) {
  function sourceOf({ hostPath, configMap, secret }: IVolume): string {
    if (hostPath?.type === 'DirectoryOrCreate') mkdirSync(hostPath.path, { recursive: true, mode: 0o755 });
    if (hostPath) return hostPath.path;
    if (configMap) {
      return readableFolder(
        objects.find(({ kind, metadata }) => kind === 'ConfigMap' && metadata.name === configMap.name).data,
      );
    }
    const keys = secrets[secret?.secretName ?? ''] ?? {};
    return readableFolder(
      secret?.items ? Object.fromEntries(secret.items.map(({ key, path }) => [path, keys[key] ?? null])) : keys,
    );
  }

  return function run({
    command = ENTRYPOINT,
    args = [],
    env = [],
    volumeMounts = [],
    securityContext,
  }: IContainer): Running {
    const binds = volumeMounts.map(({ name, mountPath, readOnly }): Bind => {
      return [sourceOf(pod.volumes!.find((volume) => volume.name === name)!), mountPath, readOnly ? 'ro' : 'rw'];
    });
    const { runAsUser, runAsGroup } = { ...pod.securityContext, ...securityContext };
    const capabilities = [
      '-all',
      ...(securityContext?.capabilities?.add ?? []).map((name) => `+${name.toLowerCase()}`),
    ];
    const asUser = [
      'setpriv',
      `--reuid=${runAsUser}`,
      `--regid=${runAsGroup}`,
      '--clear-groups',
      '--no-new-privs',
      '--inh-caps=-all',
      `--bounding-set=${capabilities}`,
    ];

    const variables: Record<string, string> = { PATH: '/opt/bin:/usr/bin:/usr/sbin' };
    for (const { name, value = '', valueFrom } of env) {
      const expanded = value.replace(/\$\((\w+)\)/g, (reference, other: string) => variables[other] ?? reference);
      variables[name] = valueFrom?.fieldRef?.fieldPath === 'spec.nodeName' ? NODE_NAME : expanded;
    }
    // The one change to the arguments: a test listens on loopback only.
    const onLoopback = args.map((argument) => argument.replace('listen-address=:', 'listen-address=127.0.0.1:'));
    const script = ['bash', '--norc', '-c', ENTER, 'pod', tempFolder(), ...[...IMAGE, ...binds].flat(), '--'];
    const running = start('unshare', ['--mount', ...script, ...asUser, ...command, ...onLoopback], { env: variables });
    onTestFinished(async () => void (await running.stop()));
    return running;
  };
}
