// The kernel counts inotify use by user, but shows it only in each descriptor's fdinfo. So this visits every descriptor.
import type { Host } from '../../host/host.js';
import { attributes, type FactsOf } from '../parse/attributes.js';
import { decimal } from '../parse/values.js';
import { readTaskStatus } from './process-files.js';
import { listIds, scanProcesses } from './process-scan.js';

const limitAttributes = attributes({
  watches: ['max_user_watches', decimal],
  instances: ['max_user_instances', decimal],
});

export interface InotifyUse {
  watches: number;
  instances: number;
}

interface Instance {
  readonly watches: number;
  /** The same in a child that has inherited the descriptor. */
  readonly identity: string;
}

/** They apply to each user. */
export function readInotifyLimits(host: Host): FactsOf<typeof limitAttributes> {
  return limitAttributes.read(host, '/proc/sys/fs/inotify');
}

/** By the user that each process now runs as. */
export async function readInotifyUse(host: Host): Promise<Map<number, InotifyUse>> {
  const useByUser = new Map<number, InotifyUse>();
  const instancesByPid = new Map<number, readonly Instance[]>();
  const processes = (await scanProcesses(host)).filter(({ isKernelThread }) => !isKernelThread);
  if (host.isLive && listIds(host, '/proc/1/fd').length === 0)
    host.lack("CAP_SYS_PTRACE and CAP_DAC_READ_SEARCH, to see other users' descriptors");
  for (const { pid } of processes) instancesByPid.set(pid, await readInstances(host, pid));
  for (const { pid, parentPid } of processes) {
    const inherited = instancesByPid.get(parentPid)?.map(({ identity }) => identity);
    const own = instancesByPid.get(pid)?.filter(({ identity }) => inherited?.includes(identity) !== true) ?? [];
    const userId = own.length === 0 ? undefined : readTaskStatus(host, `/proc/${pid}`).userId;
    if (userId === undefined) continue;
    const use = useByUser.get(userId) ?? { watches: 0, instances: 0 };
    useByUser.set(userId, use);
    use.instances += own.length;
    for (const { watches } of own) use.watches += watches;
  }
  return useByUser;
}

async function readInstances(host: Host, pid: number): Promise<Instance[]> {
  const instances: Instance[] = [];
  for (const descriptor of listIds(host, `/proc/${pid}/fd`)) {
    await host.pause();
    if (host.readLink(`/proc/${pid}/fd/${descriptor}`) !== 'anon_inode:inotify') continue;
    let [watches, firstWatch] = [0, ''];
    const isRead = await host.scan(`/proc/${pid}/fdinfo/${descriptor}`, (lines) => {
      const found = lines.match(/^inotify wd:.*/gm) ?? [];
      watches += found.length;
      firstWatch ||= found[0] ?? '';
    });
    if (isRead) instances.push({ watches, identity: `${descriptor} ${watches} ${firstWatch}` });
  }
  return instances;
}
