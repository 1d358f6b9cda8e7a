// `npm run package [-- ARCH...]`: fills release/.
import { createHash } from 'node:crypto';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { NAME, VERSION } from '../../src/version.js';
import { completions } from './completions.js';
import { manPage } from './man-page.js';
import { stage } from './stage.js';
import { stageOf, targetNamed, TARGETS, type Target } from './targets.js';
import { run } from './tools.js';

const RELEASE = resolve('release');

async function packArchive(target: Target): Promise<void> {
  const folder = `${NAME}-${VERSION}.linux-${target.arch}`;
  cpSync('LICENSE', `${stageOf(target)}/LICENSE`);
  const options = ['--create', '--gzip', '--owner=0', '--group=0', '--numeric-owner', `--transform=s,^,${folder}/,`];
  await run('tar', [...options, `--file=${RELEASE}/${folder}.tar.gz`, NAME, 'LICENSE', 'THIRD-PARTY-LICENSES'], {
    cwd: stageOf(target),
  });
}

async function packDebAndRpm(target: Target): Promise<void> {
  const env = { ARCH: target.arch, VERSION };
  const files = { deb: `${NAME}_${VERSION}_${target.arch}.deb`, rpm: `${NAME}-${VERSION}-1.${target.rpmArch}.rpm` };
  for (const [packager, file] of Object.entries(files)) {
    await run(
      'nfpm',
      ['package', '--config=deploy/package/nfpm.yaml', `--packager=${packager}`, `--target=${RELEASE}/${file}`],
      { env },
    );
  }
}

/** From the Dockerfile, whose first stage has run here already. It needs no container engine. */
async function packImage(target: Target): Promise<void> {
  const storage = `${stageOf(target)}/buildah`;
  const buildah = (...args: string[]): Promise<string> =>
    run('buildah', ['--storage-driver=vfs', `--root=${storage}/root`, `--runroot=${storage}/run`, ...args]);
  const tag = `${NAME}:${VERSION}`;
  await buildah(
    'build',
    '--isolation=chroot',
    `--platform=linux/${target.arch}`,
    '--file=deploy/Dockerfile',
    `--build-context=files=${stageOf(target)}`,
    `--tag=${tag}`,
    'deploy',
  );
  await buildah(
    'push',
    tag,
    `oci-archive:${RELEASE}/${NAME}-${VERSION}.linux-${target.arch}.oci.tar:docker.io/library/${tag}`,
  );
  rmSync(storage, { recursive: true });
}

function writeChecksums(): void {
  const sha256 = (file: string): string =>
    createHash('sha256')
      .update(readFileSync(`${RELEASE}/${file}`))
      .digest('hex');
  const lines = readdirSync(RELEASE)
    .sort()
    .map((file) => `${sha256(file)}  ${file}\n`);
  writeFileSync(`${RELEASE}/sha256sums.txt`, lines.join(''));
}

const targets = process.argv.length > 2 ? process.argv.slice(2).map(targetNamed) : TARGETS;
rmSync(RELEASE, { recursive: true, force: true });
mkdirSync(RELEASE);
await stage(targets);
writeFileSync('build/man.1.gz', gzipSync(manPage()));
for (const [shell, script] of Object.entries(completions())) writeFileSync(`build/completion.${shell}`, script);
await Promise.all(targets.flatMap((target) => [packArchive(target), packDebAndRpm(target), packImage(target)]));
await run('helm', ['package', `helm/${NAME}`, `--destination=${RELEASE}`]);
writeChecksums();
console.log(
  readdirSync(RELEASE)
    .map((file) => `release/${file}`)
    .join('\n'),
);
