// The host's C library, which is not the agent's where that runs in a container. Its version is a string in its file.
import type { CLibrary } from '../../facts/platform.js';
import type { Host } from '../../host/host.js';
import { changeStamp, detached, scanBytes } from '../../host/large-file.js';

const GLIBC_BANNER = 'GNU C Library ';
const MAX_BANNER_BYTES = 200;

export async function readCLibrary(host: Host): Promise<CLibrary | undefined> {
  return host.inventory(identify, { maxAgeMillis: Infinity, version: changeStamp(host, ...host.shared(libraryPaths)) });
}

/** glibc first: Debian can have musl beside it, while Alpine's stand-in for glibc has no banner. */
function libraryPaths(host: Host): string[] {
  const names = host.list('/lib');
  const folders = [
    '/lib64',
    ...names.filter((name) => name.includes('-linux-gnu')).map((name) => `/lib/${name}`),
    '/lib',
  ];
  const musl = names.filter((name) => name.startsWith('ld-musl-')).map((name) => `/lib/${name}`);
  return [...folders.map((folder) => `${folder}/libc.so.6`), ...musl].filter((path) => host.exists(path));
}

async function identify(host: Host): Promise<CLibrary | undefined> {
  for (const path of host.shared(libraryPaths)) {
    const isMusl = path.includes('ld-musl-');
    const version = await findInFile(host, path, isMusl ? muslVersion : glibcVersion);
    if (isMusl || version !== undefined) return detached({ name: isMusl ? 'musl' : 'glibc', version });
  }
  return undefined;
}

async function findInFile(
  host: Host,
  path: string,
  find: (block: Buffer) => string | undefined,
): Promise<string | undefined> {
  let found: string | undefined;
  await scanBytes(host, { path }, '\0', (block) => (found ??= find(block)));
  return found;
}

/** `GNU C Library (Debian GLIBC 2.36-9) stable release version 2.36.` */
function glibcVersion(block: Buffer): string | undefined {
  for (let at = block.indexOf(GLIBC_BANNER); at >= 0; at = block.indexOf(GLIBC_BANNER, at + 1)) {
    const version = /release version (\d+(?:\.\d+)+)/.exec(block.toString('latin1', at, at + MAX_BANNER_BYTES))?.[1];
    if (version !== undefined) return version;
  }
  return undefined;
}

/** musl keeps its version as a string of its own: `1.2.5`, or `1.2.4_git20230717` on Alpine. */
function muslVersion(block: Buffer): string | undefined {
  return /(?:^|\0)(1\.\d\.\d{1,2})(?:[_-]git[\w-]*)?\0/.exec(block.toString('latin1'))?.[1];
}
