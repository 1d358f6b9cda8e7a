import { mkdirSync, statfsSync } from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { filesystem } from '../../../src/collectors/fs/filesystem.js';
import { TimeoutError } from '../../../src/host/deadline.js';
import { Host } from '../../../src/host/host.js';
import { readMounts } from '../../../src/linux/fs/mounts.js';
import { agentOn, collect, only } from '../../support/collect.js';
import { fakeHost, lines } from '../../support/fake-host.js';

/** `ROOT` in a line stands for the folder that the host's root is mounted at. */
function mountsOf(...table: string[]) {
  const { host, write, root, faults } = fakeHost();
  write({ '/proc/1/mountinfo': lines(...table).replaceAll('ROOT', root) });
  const mounts = readMounts(host).map(({ source, mountPoint, type, isReadOnly }) => [
    source,
    mountPoint,
    type,
    isReadOnly,
  ]);
  return { mounts, faults };
}

describe('the mount table', () => {
  test.each([
    ['no optional fields', '20 1 8:1 / /a rw - ext4 /dev/sda1 rw', ['/dev/sda1', '/a', 'ext4', false]],
    ['several', '20 1 8:1 / /a rw shared:1 master:2 unbindable - xfs /dev/sda1 rw', ['/dev/sda1', '/a', 'xfs', false]],
    ['a source named -', '20 1 0:9 / /a rw - tmpfs - rw', ['-', '/a', 'tmpfs', false]],
    ['an empty source', '20 1 0:9 / /a rw - tmpfs  ro', ['', '/a', 'tmpfs', true]],
    ['dashes in paths', '20 1 0:9 - /a\\040-\\040b rw - nfs h:/x rw', ['h:/x', '/a - b', 'nfs', false]],
    [
      'escapes',
      '20 1 0:9 / /my\\040disk\\134040 rw - cifs //h/a\\011b rw',
      ['//h/a\tb', '/my disk\\040', 'cifs', false],
    ],
    ['ro for the mount', '20 1 8:1 / /a ro,noatime - ext4 d rw', ['d', '/a', 'ext4', true]],
    ['ro for the superblock', '20 1 8:1 / /a rw - ext4 d ro', ['d', '/a', 'ext4', true]],
    ['an ext4 stopped by errors', '20 1 8:1 / /a rw - ext4 d rw,emergency_ro', ['d', '/a', 'ext4', true]],
    ['errors=remount-ro', '20 1 8:1 / /a rw - ext4 d rw,errors=remount-ro', ['d', '/a', 'ext4', false]],
  ])('may have %s', (_, line, mount) => {
    expect(mountsOf(line)).toEqual({ mounts: [mount], faults: [] });
  });

  test('loses only its bad line', () => {
    expect(mountsOf('garbage', '20 1 8:1 / /a rw - ext4 d rw')).toEqual({
      mounts: [['d', '/a', 'ext4', false]],
      faults: ['/proc/1/mountinfo: bad line "garbage"'],
    });
  });

  test('gives the topmost of two mounts, in either order, and nothing that it covers', () => {
    const [lower, upper, inside] = [
      '20 1 8:1 / /a rw - ext4 low rw',
      '30 20 8:2 / /a ro - ext4 top rw',
      '21 20 8:3 / /a/b rw - ext4 hidden rw',
    ];
    expect(mountsOf(lower, inside, upper).mounts).toEqual([['top', '/a', 'ext4', true]]);
    expect(mountsOf(upper, lower, inside).mounts).toEqual([['top', '/a', 'ext4', true]]);
  });

  test('gives nothing, at any depth, beneath a later mount on a folder above it', () => {
    const table = [
      '10 1 8:1 / / rw - ext4 root rw',
      '11 10 8:2 / /boot/efi rw - vfat hidden rw',
      '12 11 8:3 / /boot/efi/deep rw - vfat hidden rw',
      '13 10 8:4 / /bootstrap rw - ext4 beside rw',
      '14 10 8:5 / /boot rw - ext4 boot rw',
      '15 14 8:6 / /boot/new rw - ext4 inside rw',
      '16 10 0:9 / / rw - tmpfs root rw',
    ];
    expect(mountsOf(...table).mounts.map(([source]) => source)).toEqual(['root', 'beside', 'boot', 'inside']);
  });

  test("of a container gives what is under the host's root, writable as on the host", () => {
    const table = [
      '1 0 0:50 / / rw - overlay overlay rw',
      '2 1 8:1 /x /etc/hosts rw - ext4 a rw',
      '3 1 8:1 / ROOT ro - ext4 a rw',
      '4 3 8:2 / ROOT/boot ro - ext4 b ro',
    ];
    expect(mountsOf(...table).mounts).toEqual([
      ['a', '/', 'ext4', false],
      ['b', '/boot', 'ext4', true],
    ]);
  });

  test("of the host itself wins over a bind of it under the host's root", () => {
    const table = [
      '1 0 8:1 / / rw - ext4 a rw',
      '2 1 8:2 / /data ro - ext4 b rw',
      '3 1 8:1 / ROOT ro - ext4 a rw',
      '4 3 8:2 / ROOT/data ro - ext4 b rw',
    ];
    expect(mountsOf(...table).mounts).toEqual([
      ['a', '/', 'ext4', false],
      ['b', '/data', 'ext4', true],
    ]);
  });

  test("is PID 1's, and the agent's own only where that cannot be read", () => {
    const { host, write } = fakeHost({ '/proc/self/mountinfo': lines('1 0 8:1 / / ro - ext4 own rw') });
    expect(readMounts(host).map(({ source }) => source)).toEqual(['own']);
    write({ '/proc/1/mountinfo': lines('1 0 8:1 / / rw - ext4 init rw') });
    expect(readMounts(host).map(({ source }) => source)).toEqual(['init']);
  });
});

test('a mount is measured under the root, and one that cannot be gives only its error', async () => {
  const host = fakeHost({ '/my disk/': '' });
  host.write({
    '/proc/1/mountinfo': lines(
      `20 1 8:1 / ${host.root}/my\\040disk rw - ext4 a rw`,
      '21 1 8:2 / /gone rw - ext4 b rw',
      '22 1 0:4 / /proc rw - proc proc rw',
    ),
  });
  const { series, success } = await agentOn([filesystem], host).collect();
  const { blocks, bsize } = statfsSync(host.root);
  expect(series['node_filesystem_size_bytes{device="a",fstype="ext4",mountpoint="/my disk"}']).toBe(blocks * bsize);
  expect(only(series, /gone|proc/)).toEqual({
    'node_filesystem_device_error{device="b",device_error="no such file or directory",fstype="ext4",mountpoint="/gone"}': 1,
    'node_filesystem_readonly{device="b",device_error="no such file or directory",fstype="ext4",mountpoint="/gone"}': 0,
  });
  expect(success).toBe(true);
});

test.runIf(process.platform === 'linux')(
  'a mount point that is not UTF-8 is measured by its bytes, and labelled once',
  async () => {
    const table = Buffer.from(
      lines('20 1 8:1 / /caf\xe9 rw - ext4 a rw', '21 1 8:1 / /caf\xe8 rw - ext4 a rw'),
      'latin1',
    );
    const host = fakeHost({ '/proc/1/mountinfo': table });
    for (const byte of [0xe8, 0xe9]) mkdirSync(Buffer.concat([Buffer.from(`${host.root}/caf`), Buffer.of(byte)]));
    const { families } = await agentOn([filesystem], host).agent.gatherer.gather();
    expect(families.find(({ metric }) => metric.name === 'node_filesystem_device_error')?.samples).toMatchObject([
      { labels: { device: 'a', device_error: '', fstype: 'ext4', mountpoint: '/caf\ufffd' }, value: 0 },
    ]);
  },
);

test('a hung mount has an error series and is logged, and the others are measured', async () => {
  const usage = { sizeBytes: 100, freeBytes: 50, availableBytes: 40, inodes: 9, freeInodes: 8 };
  const statfs = vi.spyOn(Host.prototype, 'statfs');
  onTestFinished(() => statfs.mockRestore());
  statfs.mockImplementation(async (mountPoint) => (mountPoint === '/nfs' ? Promise.reject(new TimeoutError()) : usage));
  const { series, logs } = await collect(filesystem, {
    '/proc/1/mountinfo': lines('20 1 0:9 / /nfs rw - nfs h:/ rw', '21 1 8:1 / /a rw - ext4 a rw'),
  });
  expect(only(series, /^node_filesystem_(device_error|avail)/)).toEqual({
    'node_filesystem_device_error{device="h:/",device_error="mountpoint timeout",fstype="nfs",mountpoint="/nfs"}': 1,
    'node_filesystem_device_error{device="a",fstype="ext4",mountpoint="/a"}': 0,
    'node_filesystem_avail_bytes{device="a",fstype="ext4",mountpoint="/a"}': 40,
  });
  expect(logs.join()).toContain('source=/nfs');
});

describe("without PID 1's table", () => {
  function ownMounts(...table: string[]) {
    const { host } = fakeHost({ '/proc/self/mountinfo': lines(...table) });
    return Object.fromEntries(readMounts(host).map(({ mountPoint, isReadOnly }) => [mountPoint, isReadOnly]));
  }

  test("a sandbox's read-only options and its own mounts are not the host's", () => {
    const mounts = ownMounts(
      '20 1 8:1 / / rw master:1 - ext4 /dev/sda1 rw',
      '21 20 8:2 / /boot ro master:2 - ext4 /dev/sda2 rw',
      '22 20 8:3 / /archive ro master:3 - ext4 /dev/sda3 ro',
      '23 20 8:1 /usr /usr ro master:1 - ext4 /dev/sda1 rw',
      '24 20 8:1 /tmp/systemd-private-1-a.service-x/tmp /tmp rw master:1 - ext4 /dev/sda1 rw',
      '25 20 0:22 /systemd/inaccessible/dir /home ro master:5 - tmpfs tmpfs rw',
      '26 20 8:1 /srv/www /var/www rw master:1 - ext4 /dev/sda1 rw',
    );
    expect(mounts).toEqual({ '/': false, '/boot': false, '/archive': true, '/var/www': false });
  });

  test('outside a sandbox, a read-only bind mount is read-only', () => {
    const mounts = ownMounts(
      '20 1 8:1 / / rw shared:1 - ext4 /dev/sda1 rw',
      '21 20 8:1 /usr /usr ro shared:1 - ext4 /dev/sda1 rw',
    );
    expect(mounts).toEqual({ '/': false, '/usr': true });
  });
});
