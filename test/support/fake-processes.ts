import { lines, type Tree } from './tree.js';

export const BOOT_TIME_SECONDS = 1_700_000_000;
export const BOOT: Tree = { '/proc/stat': lines(`btime ${BOOT_TIME_SECONDS}`) };

const DEFAULTS = {
  name: 'app',
  state: 'S',
  parent: 0,
  flags: 0x400000,
  minorFaults: 0,
  majorFaults: 0,
  user: 0,
  system: 0,
  start: 100,
  virtualBytes: 8192,
  residentPages: 1,
  uid: 0,
  swapKibibytes: 0,
  voluntary: 0,
  involuntary: 0,
  read: 0,
  written: 0,
  wchan: '0',
  descriptors: 1,
  limit: 1024,
};

export type FakeTask = Partial<typeof DEFAULTS> & { argv?: string[]; threads?: Record<number, FakeTask> };

export const KERNEL_THREAD: FakeTask = { flags: 0x208040, virtualBytes: 0, residentPages: 0, descriptors: 0, argv: [] };

/** The 52 fields of proc(5). */
export function statLine(pid: number, fake: FakeTask = {}): string {
  const task = { ...DEFAULTS, ...fake };
  const threadCount = Object.keys(fake.threads ?? {}).length || 1;
  return lines(
    `${pid} (${task.name}) ${task.state} ${task.parent} 1 1 0 -1 ${task.flags} ${task.minorFaults} 91 ` +
      `${task.majorFaults} 92 ${task.user} ${task.system} 93 94 25 5 ${threadCount} 0 ${task.start} ` +
      `${task.virtualBytes} ${task.residentPages} 18446744073709551615${' 0'.repeat(12)} 17 3${' 0'.repeat(13)}`,
  );
}

function taskFiles(folder: string, pid: number, fake: FakeTask): Tree {
  const task = { ...DEFAULTS, ...fake };
  return {
    [`${folder}/stat`]: statLine(pid, fake),
    [`${folder}/status`]: lines(
      'Name:\tapp',
      `Uid:\t4242\t${task.uid}\t4243\t4244`,
      `VmSwap:\t   ${task.swapKibibytes} kB`,
      `voluntary_ctxt_switches:\t${task.voluntary}`,
      `nonvoluntary_ctxt_switches:\t${task.involuntary}`,
    ),
    [`${folder}/io`]: lines(
      'rchar: 95',
      `read_bytes: ${task.read}`,
      `write_bytes: ${task.written}`,
      'cancelled_write_bytes: 96',
    ),
    [`${folder}/wchan`]: task.wchan,
  };
}

/** The folders of these processes, by PID. Each replaces an earlier one; null ends it. */
export function fakeProcesses(processes: Record<number, FakeTask | null>): Tree {
  const tree: Tree = {};
  for (const [pid, fake] of Object.entries(processes)) {
    const folder = `/proc/${pid}`;
    tree[folder] = null;
    if (fake === null) continue;
    const { name, limit, descriptors, argv = [name], threads = { [pid]: fake } } = { ...DEFAULTS, ...fake };
    Object.assign(tree, taskFiles(folder, Number(pid), fake));
    tree[`${folder}/cmdline`] = argv.map((word) => `${word}\0`).join('');
    tree[`${folder}/limits`] = lines('Limit  Soft Limit  Hard Limit  Units', `Max open files  ${limit}  524288  files`);
    for (let number = 0; number < descriptors; number++)
      tree[`${folder}/fd/${number}`] = { linkTo: `pipe:[${number}]` };
    for (const [id, thread] of Object.entries(threads)) {
      Object.assign(tree, taskFiles(`${folder}/task/${id}`, Number(id), thread));
    }
  }
  return tree;
}
