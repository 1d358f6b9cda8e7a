// A Debian guest under QEMU, on a throwaway copy of the image that test/guest/image/build makes.
// Its one network is QEMU's own, in restricted mode: nothing leaves it but through the ports given here.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { eventually, freePort, start, TOOLS, type Running } from '../processes.js';
import { JsonSocket } from './json-socket.js';

const IMAGE = join(TOOLS, 'guest');
const BOOT_TIMEOUT_MILLIS = 400_000;
const COMMAND_TIMEOUT_MILLIS = 600_000;

/** Where the guest finds the `hostPorts`. */
export const HOST_ADDRESS = '192.0.2.100';

export interface GuestOptions {
  /** More arguments for QEMU. It is given a folder for the files of disks. */
  hardware?: (folder: string) => string[];
  /** Ports of the guest, which `url` then reaches from here. */
  guestPorts?: number[];
  /** Ports on this machine's loopback, which the guest reaches at `HOST_ADDRESS`. */
  hostPorts?: number[];
}

interface ExecStatus {
  exited: boolean;
  exitcode?: number;
  'out-data'?: string;
  'err-data'?: string;
}

export class Guest {
  private constructor(
    readonly folder: string,
    private readonly qemu: Running,
    private readonly monitor: JsonSocket,
    private readonly agent: JsonSocket,
    private readonly forwarded: Map<number, number>,
  ) {}

  static async boot({ hardware = () => [], guestPorts = [], hostPorts = [] }: GuestOptions = {}): Promise<Guest> {
    const folder = mkdtempSync(join(tmpdir(), 'sysinfo-guest-'));
    mkdirSync(`${folder}/share`);
    execFileSync('qemu-img', ['create', '-q', '-f', 'qcow2', '-F', 'raw', '-b', `${IMAGE}/root.img`, `${folder}/root`]);
    const forwarded = new Map<number, number>();
    for (const port of guestPorts) forwarded.set(port, await freePort());
    const network = [
      'user,id=uplink,restrict=on,ipv6=off,net=192.0.2.0/24',
      ...[...forwarded].map(([inside, outside]) => `hostfwd=tcp:127.0.0.1:${outside}-192.0.2.15:${inside}`),
      ...hostPorts.map((port) => `guestfwd=tcp:${HOST_ADDRESS}:${port}-cmd:socat -lf/dev/null - TCP:127.0.0.1:${port}`),
    ];
    const qemu = start('qemu-system-x86_64', [
      ...`-nodefaults -display none -accel tcg,thread=multi -machine q35 -cpu Nehalem -smp 2,sockets=2 -m 3G
        -kernel ${IMAGE}/kernel -initrd ${IMAGE}/initrd -serial file:${folder}/console
        -drive id=root,if=none,cache=unsafe,file=${folder}/root -device virtio-blk-pci,drive=root
        -virtfs local,path=${folder}/share,mount_tag=share,security_model=none,readonly=on
        -qmp unix:${folder}/monitor,server,nowait -chardev socket,id=agent,path=${folder}/agent,server=on,wait=off
        -device virtio-serial -device virtserialport,chardev=agent,name=org.qemu.guest_agent.0
        -device virtio-rng-pci -device virtio-net-pci,netdev=uplink,romfile=`.split(/\s+/),
      ...['-netdev', network.join()],
      ...['-append', 'root=/dev/vda rootfstype=ext4 rw console=ttyS0 quiet mitigations=off cryptomgr.notests'],
      ...hardware(folder),
    ]);
    try {
      const open = (name: string) => eventually(`QEMU's ${name}`, () => JsonSocket.open(`${folder}/${name}`), 20_000);
      const guest = new Guest(folder, qemu, await open('monitor'), await open('agent'), forwarded);
      await guest.qmp('qmp_capabilities');
      await guest.waitForBoot();
      return guest;
    } catch (error) {
      await qemu.stop('SIGKILL');
      throw new Error(`the guest did not boot\n${qemu.output()}${readFileSync(`${folder}/console`)}`, { cause: error });
    }
  }

  /** Runs a bash script as root, and gives its output. Rejects where any of its commands fails. */
  async run(script: string): Promise<string> {
    const { status, stdout, stderr } = await this.attempt(script);
    if (status !== 0) throw new Error(`status ${status} from: ${script}\n${stdout}${stderr}`);
    return stdout.trimEnd();
  }

  /** As `run`, for a script that may fail. */
  async attempt(script: string) {
    const args = { path: '/bin/bash', arg: ['-eo', 'pipefail', '-c', script], 'capture-output': true };
    const { pid } = await this.agent.call<{ pid: number }>('guest-exec', args);
    const startMillis = performance.now();
    for (let ageMillis = 0; ageMillis < COMMAND_TIMEOUT_MILLIS; ageMillis = performance.now() - startMillis) {
      await sleep(20 + Math.min(ageMillis / 5, 1000));
      const result = await this.agent.call<ExecStatus>('guest-exec-status', { pid });
      const text = (data = '') => Buffer.from(data, 'base64').toString();
      if (result.exited)
        return { status: result.exitcode, stdout: text(result['out-data']), stderr: text(result['err-data']) };
    }
    throw new Error(`still running: ${script}`);
  }

  /** Gives the path at which the guest can read a copy of this file. A name can be used once. */
  share(path: string, name = basename(path)): string {
    cpSync(path, `${this.folder}/share/${name}`, { dereference: true, recursive: true });
    return `/share/${name}`;
  }

  async write(path: string, text: string): Promise<void> {
    await this.run(`mkdir -p "$(dirname ${path})"; base64 -d > ${path} <<< ${Buffer.from(text).toString('base64')}`);
  }

  /** Of one of the `guestPorts`. */
  url(port: number): string {
    return `http://127.0.0.1:${this.forwarded.get(port)}`;
  }

  /** A command of QEMU's monitor, such as `device_del`. */
  qmp(command: string, args?: object): Promise<unknown> {
    return this.monitor.call(command, args);
  }

  async reboot(): Promise<void> {
    const bootId = await this.run('cat /proc/sys/kernel/random/boot_id');
    await this.run('systemd-run --quiet --on-active=1 --timer-property=AccuracySec=1ms systemctl reboot');
    await this.waitForBoot(bootId);
  }

  /** Powering off can stall, and nothing in the guest is worth keeping. */
  async stop(): Promise<void> {
    await this.qemu.stop();
    rmSync(this.folder, { recursive: true, force: true });
  }

  private async waitForBoot(lastBootId = 'none'): Promise<void> {
    const isUp = async () => {
      if (this.qemu.child.exitCode !== null) return true;
      // The old agent may be stopped in the middle of any call.
      const ask = <Result>(command: string, args: object) => this.agent.call<Result>(command, args, 5000);
      const handle = await ask<number>('guest-file-open', { path: '/proc/sys/kernel/random/boot_id' });
      const { 'buf-b64': id } = await ask<{ 'buf-b64': string }>('guest-file-read', { handle });
      await ask('guest-file-close', { handle });
      await sleep(500);
      return Buffer.from(id, 'base64').toString().trim() !== lastBootId;
    };
    await eventually('the guest to boot', isUp, BOOT_TIMEOUT_MILLIS);
    if (this.qemu.child.exitCode !== null) throw new Error('QEMU has exited');
    await this.attempt('systemctl is-system-running --wait');
  }
}
