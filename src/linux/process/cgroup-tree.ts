// Version 2 has one tree. Version 1 has one for each controller, and a hybrid host has both. A cgroup is one path in all.
import type { Host } from '../../host/host.js';

const ROOT = '/sys/fs/cgroup';
const V1_CONTROLLERS = ['cpu', 'cpuacct', 'cpuset', 'memory', 'blkio', 'pids'] as const;

export type Hierarchy = 'unified' | (typeof V1_CONTROLLERS)[number];

/** Spares a stat call for each of a cgroup's own files. systemd escapes the unit names that look like these. */
const INTERFACE_FILE = /^(?:cgroup|cpu|cpuacct|cpuset|memory|io|irq|blkio|pids|hugetlb|rdma|misc|dmem)\./;
const UNIT_NAME = /\/_?([^/]+\.(?:service|slice|scope|socket|mount|swap))$/;

export interface Cgroup {
  /** Such as `/system.slice/nginx.service`. */
  readonly path: string;
  /** 1 at the top. */
  readonly depth: number;
  /** The systemd unit, where the name is that of one. */
  readonly unit: string | undefined;
  /** Its folder in each hierarchy that has it. */
  readonly folders: Partial<Record<Hierarchy, string>>;
}

export interface CgroupSearch {
  readonly isWanted: (path: string, depth: number) => boolean;
  readonly shouldDescend: (path: string, depth: number) => boolean;
}

/** Upper levels first, then by path. The root is left out: its figures are the host's. */
export async function findCgroups(host: Host, search: CgroupSearch): Promise<Cgroup[]> {
  const found = new Map<string, Cgroup>();

  async function visit(hierarchy: Hierarchy, root: string, parent: string, depth: number): Promise<void> {
    for (const name of host.list(root + parent)) {
      if (INTERFACE_FILE.test(name)) continue;
      const path = `${parent}/${name}`;
      const [isWanted, shouldDescend] = [search.isWanted(path, depth), search.shouldDescend(path, depth)];
      if (!(isWanted || shouldDescend) || host.stat(root + path)?.isDirectory() !== true) continue;
      if (isWanted) {
        const cgroup = found.get(path) ?? { path, depth, unit: UNIT_NAME.exec(path)?.[1], folders: {} };
        cgroup.folders[hierarchy] = root + path;
        found.set(path, cgroup);
      }
      await (shouldDescend ? visit(hierarchy, root, path, depth + 1) : host.pause());
    }
  }

  if (host.exists(`${ROOT}/cgroup.controllers`)) await visit('unified', ROOT, '', 1);
  else for (const name of ['unified', ...V1_CONTROLLERS] as const) await visit(name, `${ROOT}/${name}`, '', 1);
  return [...found.values()].sort((a, b) => a.depth - b.depth || (a.path < b.path ? -1 : 1));
}
