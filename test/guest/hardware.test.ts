// The service on a server's hardware: beside node_exporter and util-linux, and then while that hardware changes.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { parseExposition } from '../support/exposition.js';
import type { Guest } from '../support/guest/guest.js';
import { bootServer, diskPath } from '../support/guest/server.js';
import {
  AGENT_PORT,
  installDeb,
  PATIENCE_MILLIS,
  PEER_PORT,
  PATIENT_FLAGS,
  Scrape,
  scrapeGuest,
  serviceLog,
  setFlags,
  startNodeExporter,
} from '../support/guest/service.js';
import { differences } from '../support/parity.js';
import { eventually } from '../support/processes.js';

const OPT_IN =
  '--collector.meminfo_numa --collector.pcidevice --collector.buddyinfo --collector.cpu.info --collector.nvmesubsystem --collector.ethtool';

let guest: Guest;
beforeAll(async () => {
  guest = await bootServer({ guestPorts: [AGENT_PORT, PEER_PORT] });
  await setFlags(guest, `${OPT_IN} --collector.cpu_placement`);
  await Promise.all([installDeb(guest), startNodeExporter(guest, OPT_IN)]);
});
afterAll(() => guest?.stop());

const scrape = () => scrapeGuest(guest);
const json = async (command: string) => JSON.parse(await guest.run(command));
const kernelName = (serial: Parameters<typeof diskPath>[0]) => guest.run(`basename $(realpath ${diskPath(serial)})`);

async function unplug(serial: Parameters<typeof diskPath>[0]): Promise<string> {
  const name = await kernelName(serial);
  await guest.qmp('device_del', { id: serial });
  await eventually(
    `${name} to go`,
    async () => (await guest.attempt(`test -e /sys/block/${name}`)).status === 1,
    PATIENCE_MILLIS,
  );
  return name;
}

async function expectParity() {
  const theirs = await scrapeGuest(guest, PEER_PORT);
  expect(differences(theirs.samples, (await scrape()).samples)).toEqual([]);
  return theirs;
}

describe('on the healthy server', () => {
  test('it has every series of node_exporter, with the same constant values', async () => {
    const theirs = await expectParity();
    for (const name of [
      'node_nvme_info',
      'node_nvmesubsystem_path_state',
      'node_network_supported_speed_bytes',
      'node_md_disks',
      'node_btrfs_device_errors_total',
      'node_bonding_active',
    ]) {
      expect(theirs.all(name), name).not.toEqual([]);
    }
    expect(await serviceLog(guest)).not.toMatch(/WARN|ERROR/);
  });

  test('its disks, partitions and volumes are those of lsblk', async () => {
    type Row = Record<'kname' | 'pkname' | 'type' | 'size', string> & { children?: Row[] };
    const flatten = (row: Row): Row[] => [row, ...(row.children ?? []).flatMap(flatten)];
    const rows: Row[] = (await json('lsblk --json --tree --bytes -o KNAME,PKNAME,TYPE,SIZE')).blockdevices.flatMap(
      flatten,
    );
    const sizes = (isPartition: boolean) =>
      Object.fromEntries(
        rows.filter(({ type }) => (type === 'part') === isPartition).map(({ kname, size }) => [kname, size]),
      );
    const ours = await scrape();
    expect(ours.by('device', 'sysinfo_block_device_size_bytes')).toEqual(sizes(false));
    expect(ours.by('device', 'sysinfo_partition_size_bytes')).toEqual(sizes(true));
    expect(
      ours
        .all('sysinfo_block_device_backing_info')
        .map(({ labels }) => `${labels.device} ${labels.backing_device}`)
        .sort(),
    ).toEqual(
      rows
        .filter(({ type }) => ['lvm', 'raid1'].includes(type))
        .map(({ kname, pkname }) => `${kname} ${pkname}`)
        .sort(),
    );
    expect(ours.all('sysinfo_partition_info', { device: 'nvme0n1p1' })).toMatchObject([{ labels: { fstype: 'swap' } }]);
    expect(ours.by('disk', 'sysinfo_filesystem_backing_info', { mountpoint: '/srv/data' })).toEqual({ nvme0n1: 1 });
  });

  test('its CPUs and NUMA nodes are those of lscpu', async () => {
    const { cpus } = await json('lscpu --json --extended=CPU,SOCKET,NODE');
    const ours = await scrape();
    expect(cpus).toHaveLength(2);
    expect(ours.all('sysinfo_cpu_placement_info').map(({ labels }) => labels)).toMatchObject(
      cpus.map((cpu: object) => Object.fromEntries(Object.entries(cpu).map(([key, value]) => [key, String(value)]))),
    );
    const { caches } = await json('lscpu --json --bytes --caches=LEVEL,TYPE,ONE-SIZE');
    expect(
      ours
        .all('sysinfo_cpu_cache_size_bytes')
        .map(({ labels, value }) => `${labels.level} ${labels.type} ${value}`)
        .sort(),
    ).toEqual(
      caches
        .map((cache: Record<string, string>) => `${cache.level} ${cache.type?.toLowerCase()} ${cache['one-size']}`)
        .sort(),
    );
  });

  test('its interfaces and addresses are those of ip', async () => {
    const links: { ifname: string; mtu: number; addr_info: { local: string; prefixlen: number; family: string }[] }[] =
      await json('ip --json address');
    const ours = await scrape();
    expect(ours.by('device', 'node_network_mtu_bytes')).toEqual(
      Object.fromEntries(links.map(({ ifname, mtu }) => [ifname, mtu])),
    );
    const addresses = ours
      .all('sysinfo_network_address_info')
      .map(({ labels }) => `${labels.device} ${labels.address}/${labels.prefix_length}`);
    const expected = links.flatMap(({ ifname, addr_info }) =>
      addr_info
        .filter(({ family }) => family === 'inet' && ifname !== 'lo')
        .map(({ local, prefixlen }) => `${ifname} ${local}/${prefixlen}`),
    );
    expect(expected).toContain('vlan7 203.0.113.1/24');
    expect(addresses).toEqual(expect.arrayContaining(expected));
  });
});

describe('run by hand', () => {
  const dump = async (script: string) => new Scrape(parseExposition(`${await guest.run(script)}\n`));
  const dumpOf = (...names: string[]) =>
    `sysinfo-exporter dump ${PATIENT_FLAGS} --collector.disable-defaults ${names.map((name) => `--collector.${name}`).join(' ')}`;

  beforeAll(() =>
    guest.run(`ip netns add side
      ip -n side link add left type veth peer name right
      ip -n side link set left up; ip -n side link set right up
      ip -n side address add 10.1.0.2/24 dev left label other
      ip -n side address add 10.2.0.2 peer 10.2.0.1/32 dev right
      ip -n side address add fd00::2/64 dev left nodad
      ip -n side route add default nexthop via 10.1.0.1 dev left nexthop via 10.2.0.1 dev right
      ip -n side route add default via 10.1.0.9 table 7
      ip -n side -6 route add default via fd00::9 table 7`),
  );

  test('under ip netns exec, all is of that namespace, and as ip shows it', async () => {
    const ours = await dump(`ip netns exec side ${dumpOf('netdev', 'netclass', 'addresses')}`);
    for (const name of ['node_network_receive_bytes_total', 'node_network_mtu_bytes'])
      expect(Object.keys(ours.by('device', name)).sort()).toEqual(['left', 'lo', 'right']);
    const pairs = (name: string) =>
      ours
        .all(name)
        .map(({ labels }) => `${labels.device} ${labels.address}`)
        .sort();
    expect(pairs('sysinfo_network_address_info')).toEqual(['left 10.1.0.2', 'left fd00::2', 'right 10.2.0.2']);
    expect(pairs('sysinfo_network_default_gateway_info')).toEqual(['left 10.1.0.1', 'right 10.2.0.1']);
  });

  test("netlink gives the series that the files give, which a container with the host's /proc and /sys reads", async () => {
    const command = dumpOf('netdev', 'netclass');
    const settled = ({ samples }: Scrape) =>
      samples
        .filter(({ name }) => name.startsWith('node_network_'))
        .map(({ name, labels, value }) =>
          JSON.stringify([name, labels, /(bytes|packets|multicast|drop)_total/.test(name) || value]),
        )
        .sort();
    const fromFiles = settled(await dump(`unshare --net ${command}`));
    expect(fromFiles.join()).toContain('vlan7');
    expect(settled(await dump(command))).toEqual(fromFiles);
  });

  test('a mount that did not propagate under --path.rootfs has an error and no figures', async () => {
    const ours = await dump(`mkdir -p /mnt/host
      unshare --mount sh -c 'mount --bind / /mnt/host; ${dumpOf('filesystem')} --path.rootfs=/mnt/host'`);
    expect(ours.all('node_filesystem_size_bytes').map(({ labels }) => labels.mountpoint)).toEqual(['/']);
    expect(ours.by('device_error', 'node_filesystem_device_error', { mountpoint: '/srv/data' })).toEqual({
      'not propagated to the agent': 1,
    });
  });

  test('scrapes keep no procfs or sysfs mounted, and count a reaped child and a woken process', async () => {
    await guest.write('/root/groups.yml', 'process_names:\n  - name: writer\n    comm: [writer]\n');
    const output =
      await guest.run(`mkdir -p /mnt/{proc,sys}; mount -t proc proc /mnt/proc; mount -t sysfs sysfs /mnt/sys
      cp /bin/bash /root/writer; cd /root; mkfifo go done
      sysinfo-exporter ${PATIENT_FLAGS} --web.listen-address=127.0.0.1:9102 --path.procfs=/mnt/proc --path.sysfs=/mnt/sys \\
        --collector.process_groups.config=groups.yml >/dev/null 2>&1 & agent=$!
      ./writer -c 'read <go; (printf "%10485760s" >/srv/data/big; echo >done; read <go); echo >done; read <go' >/dev/null 2>&1 &
      written() {
        exec 3<>/dev/tcp/127.0.0.1/9102 && printf 'GET /metrics HTTP/1.0\\r\\n\\r\\n' >&3 && grep '^namedprocess_namegroup_write_bytes' <&3
      }
      for try in $(seq 120); do (written) 2>/dev/null && break; sleep 1; done
      for step in write reap; do echo >go; read <done; (written); done
      echo >go; umount /mnt/proc /mnt/sys; kill $agent`);
    const mebibytes = parseExposition(`${output}\n`).map(({ value }) => Math.round(value / 2 ** 20));
    expect(mebibytes).toEqual([0, 10, 10]);
  });

  test("the report has the array, the nodes, the bond, sockets' peers, offsets, and getconf's limit", async () => {
    const report =
      await json(`exec 7</etc/passwd 8<>/dev/tcp/127.0.0.1/${AGENT_PORT}; head -c 5 <&7 >/dev/null; ulimit -Sn 777
      sysinfo-exporter report --format=json --class=device,numa,netif,socket,sysconf,process --process-detail=files; true`);
    const named = (list: { name: string }[], name: string) => list.find((each) => each.name === name);
    expect(named(report.device, 'md0')).toMatchObject({ disk: { raidLevel: 'raid1', missingMembers: 0 } });
    expect(named(report.device, 'cpu0')).toMatchObject({
      className: 'processor',
      cpu: { clockHertz: expect.any(Number) },
    });
    expect(report.numa).toMatchObject([0, 1].map((node) => ({ node, cpus: String(node) })));
    expect(named(report.netif, 'bond1')).toMatchObject({
      members: expect.arrayContaining(['enp0s16', 'enp0s17']),
      broadcast: '198.51.100.255',
    });
    expect(report.socket).toContainEqual(expect.objectContaining({ peerAddress: '127.0.0.1', peerPort: AGENT_PORT }));
    expect(report.process.flatMap(({ openFiles = [] }) => openFiles)).toContainEqual({
      descriptor: 7,
      target: '/etc/passwd',
      offsetBytes: 5,
    });
    expect(named(report.sysconf, '_SC_OPEN_MAX')).toMatchObject({ value: '777' });
  });
});

describe('the next scrape follows', () => {
  test('a failed RAID member', async () => {
    await guest.run(`mdadm /dev/md0 --fail ${diskPath('mirror1')}`);
    expect((await scrape()).by('state', 'node_md_disks', { device: 'md0' })).toEqual({
      active: 1,
      failed: 1,
      spare: 0,
    });
  });

  test('an unplugged disk', async () => {
    const name = await unplug('spare');
    expect((await scrape()).samples.filter(({ labels }) => labels.device === name)).toEqual([]);
  });

  test('the death of the Btrfs member that the mount names, and shows its errors', async () => {
    const source = await guest.run('basename $(findmnt -no SOURCE /srv/pool)');
    const name = await unplug(source === (await kernelName('btrfs0')) ? 'btrfs0' : 'btrfs1');
    await guest.run('dd if=/dev/zero of=/srv/pool/file bs=1M count=2 conv=fsync status=none || true; sync');
    const ours = await scrape();
    const errors = ours.by('device', 'node_btrfs_device_errors_total', { type: 'write' });
    expect(Object.keys(errors)).toHaveLength(2);
    expect(errors[name]).toBeGreaterThan(0);
    expect(ours.all('sysinfo_filesystem_backing_info', { mountpoint: '/srv/pool' })).toHaveLength(1);
  });

  test('a renamed interface, and a bond that loses a link', async () => {
    await guest.run('ip link set enp0s18 name spare0 mtu 1400; ip link set enp0s17 down');
    await eventually('the bond to notice', async () =>
      (await guest.run('cat /proc/net/bonding/bond1')).includes('down'),
    );
    const ours = await scrape();
    expect(ours.samples.filter(({ labels }) => labels.device === 'enp0s18')).toEqual([]);
    expect(ours.value('node_network_mtu_bytes', { device: 'spare0' })).toBe(1400);
    expect(ours.value('node_network_receive_bytes_total', { device: 'spare0' })).toBe(0);
    expect(ours.value('node_bonding_active', { master: 'bond1' })).toBe(1);
  });

  test('a CPU that goes offline and comes back', async () => {
    const cpus = async (online: number) => {
      await guest.run(`echo ${online} > /sys/devices/system/cpu/cpu1/online`);
      const ours = await scrape();
      return [Object.keys(ours.by('cpu', 'node_cpu_seconds_total')), ours.value('sysinfo_cpu_threads')];
    };
    expect(await cpus(0)).toEqual([['0'], 1]);
    expect(await cpus(1)).toEqual([['0', '1'], 2]);
  });

  test('all of that as node_exporter sees it, without a fault', async () => {
    await expectParity();
    expect((await scrape()).all('sysinfo_collector_errors_total').filter(({ value }) => value > 0)).toEqual([]);
  });

  test('a reboot', async () => {
    const bootTime = async () => (await scrape()).value('node_boot_time_seconds') ?? NaN;
    const before = await bootTime();
    await guest.reboot();
    expect(await bootTime()).toBeGreaterThan(before);
  });
});
