// The Kubernetes names of a cgroup. The kubelet spells them in the names of its log files, which needs no API token.
import type { Host } from '../../host/host.js';

export interface PodName {
  readonly namespace: string;
  readonly pod: string;
  /** Undefined for the pod's own cgroup. */
  readonly container?: string;
}

/** `POD_NAMESPACE_CONTAINER-ID.log`, a link to `/var/log/pods/NAMESPACE_POD_UID/CONTAINER/0.log`. */
const CONTAINER_LOG = /^([^_]+)_([^_]+)_([^_]+)-([\da-f]{64})\.log$/;
const POD_FOLDER = /^([^_]+)_([^_]+)_([^_]+)$/;

/** With systemd's driver `cri-containerd-ID.scope` and `kubepods-podUID.slice`, else `ID` and `podUID`. */
const CONTAINER_CGROUP = /[/:-]([\da-f]{64})(?:\.scope)?$/;
const POD_CGROUP = /[/-]pod([\da-f_-]{32,36})(?:\.slice)?$/;

/** By container ID and by pod UID. */
function readNames(host: Host): Map<string, PodName> {
  const names = new Map<string, PodName>();
  const podFolders = host.list('/var/log/pods');
  for (const file of host.list('/var/log/containers')) {
    const [, pod = '', namespace = '', container, id] = CONTAINER_LOG.exec(file) ?? [];
    if (id === undefined) continue;
    names.set(id, { namespace, pod, container });
    // Only root may list the pods' folder on some nodes.
    podFolders.push(host.readLink(`/var/log/containers/${file}`)?.split('/').at(-3) ?? '');
  }
  for (const folder of podFolders) {
    const [, namespace = '', pod = '', uid] = POD_FOLDER.exec(folder) ?? [];
    if (uid !== undefined) names.set(uid, { namespace, pod });
  }
  return names;
}

/** Undefined for a cgroup that is neither a pod's nor a container's, and for a pod's sandbox. */
export function readPodName(host: Host, cgroupPath: string): PodName | undefined {
  if (cgroupPath.includes('crio-conmon-')) return undefined;
  const id = CONTAINER_CGROUP.exec(cgroupPath)?.[1] ?? POD_CGROUP.exec(cgroupPath)?.[1]?.replaceAll('_', '-');
  return id === undefined ? undefined : host.shared(readNames).get(id);
}
