// The files of the container image: the executable, the libraries that it needs, and their licences.
import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { NAME } from '../../src/version.js';
import { stageOf, type Target } from './targets.js';
import { cachedFolder, run } from './tools.js';

/** By the Debian package whose copyright file covers them. */
const LIBRARIES = {
  libc6: ['libc.so.6', 'libm.so.6', 'libdl.so.2', 'libpthread.so.0'],
  'gcc-12-base': ['libgcc_s.so.1', 'libstdc++.so.6', 'libatomic.so.1'],
};

/** Fetched anew each month, for Debian's security updates. */
function debianLibraries({ arch }: Target): Promise<string> {
  return cachedFolder(`bookworm-${arch}-${new Date().toISOString().slice(0, 7)}`, (folder) =>
    run('mmdebstrap', [
      '--quiet',
      '--variant=extract',
      '--mode=chrootless',
      '--skip=check/chrootless,check/qemu',
      `--architectures=${arch}`,
      '--include=libc6,libstdc++6,libatomic1,base-files',
      'bookworm',
      folder,
    ]),
  );
}

/** Fills `image/` in the target's stage, where the executable must be already. */
export async function buildImageRoot(target: Target): Promise<void> {
  const [debian, stage] = [await debianLibraries(target), stageOf(target)];
  const root = `${stage}/image`;
  const add = (source: string, path: string): void =>
    cpSync(source, root + path, { dereference: true, recursive: true });
  const libraryFolder = `/lib/${target.triplet}`;
  const addLibrary = (name: string): void => {
    const isInUsr = ['libstdc++.so.6', 'libatomic.so.1'].includes(name);
    add(join(debian, isInUsr ? 'usr' : '', libraryFolder, name), `${libraryFolder}/${name}`);
  };

  add(`${stage}/${NAME}`, `/usr/bin/${NAME}`);
  add('LICENSE', `/usr/share/doc/${NAME}/LICENSE`);
  add(`${stage}/THIRD-PARTY-LICENSES`, `/usr/share/doc/${NAME}/THIRD-PARTY-LICENSES`);
  for (const [name, libraries] of Object.entries(LIBRARIES)) {
    libraries.forEach(addLibrary);
    add(`${debian}/usr/share/doc/${name}/copyright`, `/usr/share/doc/${name}/copyright`);
  }
  add(`${debian}/usr/share/common-licenses`, '/usr/share/common-licenses');
  addLibrary(basename(target.interpreter));
  mkdirSync(root + dirname(target.interpreter), { recursive: true });
  symlinkSync(`../lib/${target.triplet}/${basename(target.interpreter)}`, root + target.interpreter);
}
