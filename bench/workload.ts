// The host that a benchmark measures on: processes, interfaces and mounts in the benchmark's own namespaces.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { mkdirSync, mkdtempSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export interface Workload {
  readonly sleepingProcesses: number;
  /** Each wakes once a second. */
  readonly wakingProcesses: number;
  /** Each is a shell and its child, which is replaced every two seconds. */
  readonly forkingPairs: number;
  readonly vethPairs: number;
  readonly mounts: number;
}

/** The sleeping processes have this many names, and so make as many groups. */
const PROGRAM_NAMES = 30;

/**
 * Runs this script again as PID 1 of new namespaces, and exits with it. All that it starts, mounts or creates there
 * ends with it.
 */
export function enterNamespaces(): void {
  if (process.pid === 1) {
    execFileSync('sh', ['-ec', 'mount -t sysfs sysfs /sys; ip link set lo up']);
    process.on('SIGINT', () => process.exit(130));
    return;
  }
  if (process.getuid?.() !== 0) throw new Error('the benchmark needs root, to make its namespaces');
  const namespaces = ['--pid', '--kill-child', '--mount-proc', '--net', '--ipc', '--uts'];
  const command = [process.execPath, ...process.execArgv, ...process.argv.slice(1)];
  process.exit(spawnSync('unshare', [...namespaces, ...command], { stdio: 'inherit' }).status ?? 1);
}

/** Gives a folder for the benchmark's own files. */
export function startWorkload(workload: Workload): string {
  const folder = mkdtempSync(join(tmpdir(), 'sysinfo-bench-'));
  execFileSync('mount', ['-t', 'tmpfs', 'bench', folder]);
  process.on('exit', () => spawnSync('sh', ['-c', 'umount --lazy "$0" && rmdir "$0"', folder]));
  for (let index = 0; index < workload.mounts; index++) {
    mkdirSync(`${folder}/volume${index}`);
    execFileSync('mount', ['-t', 'tmpfs', '-o', 'size=1M', `volume${index}`, `${folder}/volume${index}`]);
  }
  startProcesses(workload, folder);
  startTraffic(workload.vethPairs);
  return folder;
}

function startProcesses({ sleepingProcesses, wakingProcesses, forkingPairs }: Workload, folder: string): void {
  for (let name = 0; name < PROGRAM_NAMES; name++) symlinkSync('/bin/sleep', `${folder}/daemon${name}`);
  const script = `
    mkfifo silent
    for ((i = 0; i < ${sleepingProcesses}; i++)); do ./daemon$((i % ${PROGRAM_NAMES})) infinity & done
    for ((i = 0; i < ${wakingProcesses}; i++)); do while :; do read -t 1 <> silent; done & done
    for ((i = 0; i < ${forkingPairs}; i++)); do while :; do sleep 2; done & done
    wait`;
  spawn('bash', ['-c', script], { cwd: folder, stdio: 'ignore' }).unref();
}

/** Each interface has a /30 of its own, and each second sends a broadcast, which its twin receives. */
function startTraffic(pairs: number): void {
  const address = (index: number, host: number): string => `198.18.${index >> 6}.${((index & 63) << 2) + host}`;
  const indexes = Array.from({ length: 2 * pairs }, (_, index) => index);
  const commands = indexes.flatMap((index) => [
    ...(index % 2 === 0 ? [`link add veth${index} type veth peer name veth${index + 1}`] : []),
    `address add ${address(index, 1)}/30 dev veth${index}`,
    `link set veth${index} up`,
  ]);
  execFileSync('ip', ['-batch', '-'], { input: commands.join('\n') });
  if (pairs === 0) return;
  const socket = createSocket('udp4').unref();
  socket.bind(0, () => {
    socket.setBroadcast(true);
    setInterval(() => indexes.forEach((index) => socket.send('traffic', 9, address(index, 3))), 1000).unref();
  });
}
