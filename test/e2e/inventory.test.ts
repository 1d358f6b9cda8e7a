// The inventory beside the tools that it replaces.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { readPackages } from '../../src/linux/packages/packages.js';
import { scanSqliteTable } from '../../src/linux/packages/sqlite.js';
import { parseExposition } from '../support/exposition.js';
import { fakeHost, lines, tempFolder } from '../support/fake-host.js';
import { AGENT_BIN } from '../support/processes.js';

const run = (command: string, ...args: string[]) =>
  execFileSync(command, args, { encoding: 'utf8', stdio: 'pipe', maxBuffer: 2 ** 26 }).trimEnd();

/** The samples of one collector, by the name of their metric. */
function dump(collector: string, ...args: string[]) {
  const samples = parseExposition(
    run(AGENT_BIN, 'dump', '--collector.disable-defaults', `--collector.${collector}`, ...args),
  );
  return (metric: string) => samples.filter(({ name }) => name === metric);
}

function packagesOf(manager: string, ...args: string[]) {
  const samples = dump('packages', '--collector.packages.include=.', '--collector.packages.max=100000', ...args);
  const ofManager = (metric: string) => samples(metric).filter(({ labels }) => labels.manager === manager);
  return {
    count: ofManager('sysinfo_packages_installed')[0]?.value,
    list: ofManager('sysinfo_package_info')
      .map(({ labels }) => `${labels.name} ${labels.version} ${labels.architecture}`)
      .sort(),
  };
}

test('packages agree with dpkg-query', () => {
  const list = run('dpkg-query', '-W', '-f=${db:Status-Status} ${Package} ${Version} ${Architecture}\n')
    .split('\n')
    .filter((line) => !/^(config-files|not-installed) /.test(line))
    .map((line) => line.replace(/^\S+ /, ''));
  expect(packagesOf('dpkg')).toEqual({ count: list.length, list: list.sort() });
});

function buildRpms(count: number): string[] {
  const top = tempFolder();
  const names = Array.from({ length: count }, (_, index) => `part${index}`);
  writeFileSync(
    `${top}/tiny.spec`,
    lines(
      ...[
        'Name: tiny',
        'Epoch: 3',
        'Version: 1.2',
        'Release: 4',
        'Summary: Tiny é',
        'License: MIT',
        'BuildArch: noarch',
      ],
      ...['%description', 'Two', 'lines'],
      ...names.flatMap((name) => [
        `%package ${name}`,
        'Summary: A part',
        'Requires: tiny',
        `%description ${name}`,
        'A part',
        `%files ${name}`,
      ]),
      ...['%install', 'mkdir -p %{buildroot}/opt/tiny', 'cd %{buildroot}/opt/tiny', 'ln -s 1 link'],
      // So many files that the header needs overflow pages.
      ...['for n in $(seq 200); do echo $n > $n; done', '%files', '/opt/tiny'],
    ),
  );
  run(
    'rpmbuild',
    '-bb',
    `--define=_topdir ${top}`,
    `--define=_tmppath ${top}`,
    '--define=__os_install_post %{nil}',
    `${top}/tiny.spec`,
  );
  return readdirSync(`${top}/RPMS/noarch`).map((name) => `${top}/RPMS/noarch/${name}`);
}

test('a database that rpm made agrees with rpm -qa', async () => {
  const { root, host } = fakeHost();
  const rpm = (...args: string[]) => run('rpm', `--dbpath=${root}/var/lib/rpm`, ...args);
  rpm('--install', '--justdb', '--nodeps', ...buildRpms(12));
  rpm('--erase', '--justdb', '--nodeps', 'tiny-part3');
  const list = rpm('-qa', '--qf=%{NAME} %{EVR} %{ARCH}\n').split('\n').sort();
  expect(list).toHaveLength(12);
  expect(packagesOf('rpm', `--path.rootfs=${root}`)).toEqual({ count: 12, list });

  const [tiny, part] = await readPackages(host, { withFiles: true });
  const query = (format: string) => rpm('-q', 'tiny', `--qf=${format}`);
  expect(tiny).toMatchObject({
    summary: 'Tiny é',
    description: 'Two\nlines',
    licence: 'MIT',
    sizeBytes: Number(query('%{SIZE}')),
    installedAtSeconds: Number(query('%{INSTALLTIME}')),
    builtAtSeconds: Number(query('%{BUILDTIME}')),
  });
  expect(tiny?.files?.map(({ path, sizeBytes }) => `${path} ${sizeBytes}`)).toEqual(
    query('[%{FILENAMES} %{FILESIZES}\n]').split('\n'),
  );
  expect(tiny?.files?.at(-1)).toMatchObject({ type: 'symlink', linkTarget: '1' });
  expect(part?.dependencies).toEqual(['tiny']);
});

test.each([
  [512, 1234],
  [4096, 4321],
  [65536, 1234],
])("Berkeley DB's own file, with pages of %i bytes in byte order %i, agrees with rpm -qa", (pageBytes, byteOrder) => {
  const [source, { root }] = [tempFolder(), fakeHost({ '/var/lib/rpm/': '' })];
  run('rpm', `--dbpath=${source}`, '--install', '--justdb', '--nodeps', ...buildRpms(12));
  const rows = run(
    'sqlite3',
    `${source}/rpmdb.sqlite`,
    "SELECT printf(' %02x000000%s %s', hnum, char(10), lower(hex(blob))) FROM Packages",
  );
  const heading = [
    'VERSION=3',
    'format=bytevalue',
    'type=hash',
    `db_pagesize=${pageBytes}`,
    `db_lorder=${byteOrder}`,
    'h_ffactor=2',
  ];
  writeFileSync(
    `${source}/dump`,
    lines(...heading, 'HEADER=END', ' 00000000', ' 0d000000', ` ${rows.trim()}`, 'DATA=END'),
  );
  run('db5.3_load', '-f', `${source}/dump`, `${root}/var/lib/rpm/Packages`);
  const list = run('rpm', `--dbpath=${source}`, '-qa', '--qf=%{NAME} %{EVR} %{ARCH}\n').split('\n').sort();
  expect(packagesOf('rpm', `--path.rootfs=${root}`)).toEqual({ count: 13, list });
});

test.each([512, 4096, 65536])('reads what sqlite3 left in its log, with pages of %i bytes', async (pageBytes) => {
  const { root, host, faults } = fakeHost();
  const path = `${root}/data/db`;
  mkdirSync(dirname(path));
  const insert = (from: number, to: number) =>
    `INSERT INTO t SELECT value, randomblob(value * 7) FROM generate_series(${from}, ${to});`;
  run(
    'sqlite3',
    path,
    `PRAGMA page_size=${pageBytes}; PRAGMA journal_mode=WAL; CREATE TABLE t (n, b); ${insert(0, 700)}`,
  );
  const changes = `PRAGMA wal_autocheckpoint=0; DELETE FROM t WHERE n % 3 = 1; ${insert(9355, 9365)}`;
  run('sqlite3', path, '.dbconfig no_ckpt_on_close on', changes);
  expect(statSync(`${path}-wal`).size).toBeGreaterThan(0);

  const rows: string[] = [];
  await scanSqliteTable(host, '/data/db', 't', (readRow) => {
    const [number, blob] = readRow();
    rows.push(`${number}|${(blob as Buffer).toString('hex').toUpperCase()}`);
  });
  expect(faults).toEqual([]);
  expect(rows.join('\n') === run('sqlite3', path, 'SELECT n, hex(b) FROM t')).toBe(true);
});

test('the C library agrees with getconf', () => {
  const [libc] = dump('platform')('sysinfo_libc_info');
  expect(`${libc?.labels.name} ${libc?.labels.version}`).toBe(run('getconf', 'GNU_LIBC_VERSION'));
});

test('each address is one that ip shows', () => {
  const shown = run('ip', '-oneline', 'address').replace(/ +inet6? /g, ' ');
  const found = dump('addresses')('sysinfo_network_address_info');
  for (const { labels } of found) expect(shown).toContain(`${labels.device} ${labels.address}/${labels.prefix_length}`);
  expect(found.length > 0).toBe(shown.includes('scope global'));
});
