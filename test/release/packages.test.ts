import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { seriesIn } from '../support/exposition.js';
import { tempFolder } from '../support/fake-host.js';
import { RELEASE, releaseFile } from '../support/release.js';

const sh = (script: string, cwd = tempFolder()) =>
  execFileSync('bash', ['-eo', 'pipefail', '-c', script], { cwd, encoding: 'utf8', stdio: 'pipe' });

const INSTALLED = [
  'usr/bin/sysinfo-exporter',
  'etc/sysinfo-exporter/config.yml',
  'usr/lib/systemd/system/sysinfo-exporter.service',
  'usr/lib/sysusers.d/sysinfo-exporter.conf',
  'var/lib/sysinfo-exporter-textfile',
  'usr/share/man/man1/sysinfo-exporter.1.gz',
  'usr/share/bash-completion/completions/sysinfo-exporter',
  'usr/share/doc/sysinfo-exporter/THIRD-PARTY-LICENSES',
];

function unpackImage(arch: 'amd64' | 'arm64') {
  const folder = tempFolder();
  sh(`tar -xf ${releaseFile.image(arch)}; mkdir root`, folder);
  const blobPath = ({ digest }: { digest: string }) => `${folder}/blobs/${digest.replace(':', '/')}`;
  const json = (path: string) => JSON.parse(readFileSync(path, 'utf8'));
  const manifest = json(blobPath(json(`${folder}/index.json`).manifests[0]));
  for (const layer of manifest.layers) sh(`tar -xf ${blobPath(layer)} -C root`, folder);
  return { root: `${folder}/root`, config: json(blobPath(manifest.config)) };
}

test('sha256sums.txt covers every file', () => {
  const checked = sh('sha256sum --check sha256sums.txt', RELEASE).trim().split('\n');
  expect(checked).toHaveLength(readdirSync(RELEASE).length - 1);
  expect(checked).toHaveLength(9);
});

describe.each(['amd64', 'arm64'] as const)('%s', (arch) => {
  test('the image has a numeric user, and no program but the agent', () => {
    const { root, config } = unpackImage(arch);
    expect(config).toMatchObject({
      architecture: arch,
      config: { User: '65534:65534', Entrypoint: ['/usr/bin/sysinfo-exporter'] },
    });
    expect(sh('find . -path "*bin/*"', root)).toBe('./usr/bin/sysinfo-exporter\n');
  });

  test('the rpm installs with rpm, and asks for each library that the executable needs', () => {
    const root = tempFolder();
    sh(`rpm --root ${root} --install --nodeps --noscripts --ignorearch ${releaseFile.rpm(arch)}`);
    expect(INSTALLED.filter((path) => !existsSync(`${root}/${path}`))).toEqual([]);
    expect(sh(`rpm --root ${root} --query --configfiles sysinfo-exporter`)).toBe('/etc/sysinfo-exporter/config.yml\n');
    const needed = sh(`readelf -d ${root}/usr/bin/sysinfo-exporter`).match(/(?<=Shared library: \[)[^\]]+/g) ?? [];
    const required = sh(`rpm --root ${root} --query --requires sysinfo-exporter`);
    const isOfGlibc = (name: string) => /^(ld-|lib(m|dl|pthread)\.)/.test(name);
    expect(needed).toContain('libatomic.so.1');
    expect(needed.filter((name) => !isOfGlibc(name) && !required.includes(name))).toEqual([]);
  });
});

test("the arm64 executable gives a dump under qemu-user, with the image's libraries and with native calls", () => {
  const { root } = unpackImage('arm64');
  const args = ['-L', root, `${root}/usr/bin/sysinfo-exporter`, 'dump', '--collector.timeout=90s'];
  const dump = execFileSync('qemu-aarch64-static', args, { encoding: 'utf8' });
  expect(dump).toMatch(/^node_exporter_build_info.*goarch="arm64"/m);
  expect(seriesIn(dump).node_memory_MemTotal_bytes).toBeGreaterThan(0);
  expect(seriesIn(dump).node_timex_tick_seconds).toBeGreaterThan(0);
});

test("the .deb's config is valid with its examples switched on, its man page renders, and bash completes flags", () => {
  const root = tempFolder();
  sh(`dpkg-deb --extract ${releaseFile.deb('amd64')} .`, root);
  expect(INSTALLED.filter((path) => !existsSync(`${root}/${path}`))).toEqual([]);

  const uncomment = String.raw`sed -E '/file: /! s/# ([a-z_.-]+: )/\1/' etc/sysinfo-exporter/config.yml > all.yml`;
  expect(sh(`${uncomment}; usr/bin/sysinfo-exporter check-config --config.file=all.yml`, root)).toContain('is valid');

  const man = spawnSync('man', ['--warnings', '-l', `${root}/${INSTALLED[5]}`], {
    encoding: 'utf8',
    env: { ...process.env, MANWIDTH: '100' },
  });
  expect(man.stderr).toBe('');
  expect(man.stdout).toMatch(/--web\.listen-address=HOST:PORT.*Default: :9100/s);

  const complete = (word: string) =>
    sh(`. ${INSTALLED[6]}; COMP_WORDS=(x ${word}); COMP_CWORD=1; _sysinfo_exporter; echo "\${COMPREPLY[@]}"`, root);
  expect([complete('du'), complete('--no-collector.loada')]).toEqual(['dump\n', '--no-collector.loadavg\n']);
});
