import { utimesSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { addPackages, packages, summarizer } from '../../../src/collectors/packages/packages.js';
import { readPackages } from '../../../src/linux/packages/packages.js';
import { readRebootRequired } from '../../../src/linux/packages/reboot-required.js';
import { Sink } from '../../../src/metrics/sink.js';
import { collect, only, seriesOf } from '../../support/collect.js';
import { fakeHost, lines } from '../../support/fake-host.js';

const STATUS = '/var/lib/dpkg/status';
const MD5 = '0123456789abcdef0123456789abcdef';

const paragraph = (name: string, status = 'install ok installed', ...more: string[]) =>
  lines(`Package: ${name}`, `Status: ${status}`, 'Architecture: amd64', 'Version: 1:2.0-3', ...more, '');

describe('dpkg', () => {
  test('counts what has its files on the disk', async () => {
    const states = ['hold ok installed', 'install ok unpacked', 'deinstall ok config-files', 'purge ok not-installed'];
    const { series } = await collect(packages, { [STATUS]: states.map((state) => paragraph('a', state)).join('') });
    expect(only(series, /_installed|_info|reboot/)).toEqual({
      'sysinfo_packages_installed{manager="dpkg"}': 2,
      sysinfo_reboot_required: 0,
    });
  });

  test('counts across blocks, and with a paragraph larger than a block', async () => {
    const text = Array.from({ length: 3000 }, (_, index) =>
      paragraph(`p${index}`, undefined, `Description: ${'é'.repeat(index === 1500 ? 100_000 : index % 50)}`),
    ).join('');
    const args = ['--collector.packages.include=^p2\\d{3}$', '--collector.packages.max=2'];
    const { series, omittedCount } = await collect(packages, { [STATUS]: text.trimEnd() }, args);
    expect(only(series, /_installed|_info/)).toEqual({
      'sysinfo_packages_installed{manager="dpkg"}': 3000,
      'sysinfo_package_info{architecture="amd64",manager="dpkg",name="p2000",version="1:2.0-3"}': 1,
      'sysinfo_package_info{architecture="amd64",manager="dpkg",name="p2001",version="1:2.0-3"}': 1,
    });
    expect(omittedCount).toBe(998);
  });

  test('gives details and files', async () => {
    const { host, root } = fakeHost({
      [STATUS]: paragraph(
        'liba',
        undefined,
        'Multi-Arch: same',
        'Installed-Size: 3',
        'Pre-Depends: c',
        'Depends: b:any (>= 1), c | d',
        'Conffiles:',
        ` /etc/a ${MD5}`,
        'Description: short',
        ' Status: long',
        ' .',
        ' more',
      ),
      '/var/lib/dpkg/info/liba:amd64.list': lines('/.', '/etc/a', '/usr', '/usr/a b', '/usr/link'),
      '/var/lib/dpkg/info/liba:amd64.md5sums': lines(`${MD5}  usr/a b`),
    });
    utimesSync(`${root}/var/lib/dpkg/info/liba:amd64.list`, 1000, 1000);
    expect(await readPackages(host, { withFiles: true })).toEqual([
      {
        manager: 'dpkg',
        name: 'liba',
        version: '1:2.0-3',
        architecture: 'amd64',
        summary: 'short',
        description: 'Status: long\n\nmore',
        sizeBytes: 3072,
        installedAtSeconds: 1000,
        dependencies: ['c', 'b', 'd'],
        files: [
          { path: '/etc/a', type: 'file', md5: MD5 },
          { path: '/usr', type: 'directory' },
          { path: '/usr/a b', type: 'file', md5: MD5 },
          { path: '/usr/link' },
        ],
      },
    ]);
  });
});

test('reads the database of apk', async () => {
  const text = lines(
    'C:Q1abc=',
    'P:zlib',
    'V:1.3.1-r0',
    'A:x86_64',
    'S:50',
    'I:110592',
    'T:A library',
    'L:Zlib',
    't:1700000000',
    'D:so:libc.musl-x86_64.so.1 musl>=1.2 !old',
    'F:lib',
    'R:libz.so.1',
    'a:0:0:777',
    'Z:Q1def=',
    '',
    'P:base',
    'F:',
    'R:top',
    '',
  );
  expect(await readPackages(fakeHost({ '/lib/apk/db/installed': text }).host, { withFiles: true })).toEqual([
    { manager: 'apk', name: 'base', dependencies: [], files: [{ path: '/top' }] },
    {
      manager: 'apk',
      name: 'zlib',
      version: '1.3.1-r0',
      architecture: 'x86_64',
      summary: 'A library',
      licence: 'Zlib',
      builtAtSeconds: 1700000000,
      sizeBytes: 110592,
      dependencies: ['so:libc.musl-x86_64.so.1', 'musl'],
      files: [{ path: '/lib', type: 'directory' }, { path: '/lib/libz.so.1' }],
    },
  ]);
});

test('reads the database of pacman', async () => {
  const { host } = fakeHost({
    '/var/lib/pacman/local/ALPM_DB_VERSION': 9,
    '/var/lib/pacman/local/util-linux-1:2.40-1/desc': lines(
      '%NAME%',
      'util-linux',
      '',
      '%ARCH%',
      'x86_64',
      '',
      '%INSTALLDATE%',
      '1700000000',
      '',
      '%SIZE%',
      '42',
      '',
      '%LICENSE%',
      'GPL',
      'BSD',
      '',
      '%DEPENDS%',
      'pam',
      'glibc>=2.38',
      '',
    ),
    '/var/lib/pacman/local/util-linux-1:2.40-1/files': lines(
      '%FILES%',
      'usr/',
      'usr/mount',
      '',
      '%BACKUP%',
      `etc/a\t${MD5}`,
      '',
    ),
  });
  expect(await readPackages(host, { withFiles: true })).toEqual([
    {
      manager: 'pacman',
      name: 'util-linux',
      version: '1:2.40-1',
      architecture: 'x86_64',
      licence: 'GPL, BSD',
      installedAtSeconds: 1700000000,
      sizeBytes: 42,
      dependencies: ['pam', 'glibc'],
      files: [{ path: '/usr', type: 'directory' }, { path: '/usr/mount' }],
    },
  ]);
});

test('reads a database again only after it or its log has changed, or after a failure', async () => {
  const { host, write } = fakeHost({ '/db': 'a' });
  const scanPackages = vi.fn().mockResolvedValueOnce(false).mockResolvedValue(true);
  const summarize = summarizer({});
  const scans = async () => {
    await summarize(host, { manager: 'm', path: '/db', load: () => Promise.resolve({ scanPackages }) });
    return scanPackages.mock.calls.length;
  };
  expect([await scans(), await scans(), await scans()]).toEqual([1, 2, 2]);
  write({ '/db': 'ab' });
  expect(await scans()).toBe(3);
  write({ '/db-wal': 'c' });
  expect([await scans(), await scans()]).toEqual([4, 4]);
});

test('a host without a database has no series', async () => {
  expect(await collect(packages, {})).toMatchObject({ series: {}, success: true });
});

test("counts the packages of another host's report", () => {
  const out = new Sink(packages.metrics);
  addPackages(out, [{ name: 'a', version: '1' }, { name: 'b' }], { include: /a/ });
  expect(seriesOf(out.finish().families)).toEqual({
    sysinfo_packages_installed: 2,
    'sysinfo_package_info{name="a",version="1"}': 1,
  });
});

test('a reboot is due after a marker, or a kernel that is younger than the boot', () => {
  const bootedIn = (seconds: number) => ({
    '/proc/stat': lines(`btime ${Math.round(Date.now() / 1000) + seconds}`),
    '/lib/modules/6.1.0/modules.builtin': '',
  });
  expect(readRebootRequired(fakeHost(bootedIn(3600)).host)).toBe(false);
  expect(readRebootRequired(fakeHost(bootedIn(-3600)).host)).toBe(true);
  expect(readRebootRequired(fakeHost({ ...bootedIn(3600), '/run/reboot-required': '' }).host)).toBe(true);
});
