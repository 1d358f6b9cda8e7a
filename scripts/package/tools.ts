// Running the packaging tools, and fetching what goes into the packages.
import { execFile, type ExecFileOptions } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

/** The cache of scripts/install-tools. */
const CACHE =
  process.env.SYSINFO_PEERS ?? join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'sysinfo-exporter-peers');

/** Rejects with the program's own words. */
export async function run(program: string, args: readonly string[], options: ExecFileOptions = {}): Promise<string> {
  const env = { ...process.env, ...options.env, PATH: `${CACHE}/bin:${process.env.PATH ?? ''}` };
  try {
    return (await promisify(execFile)(program, args, { ...options, env, encoding: 'utf8' })).stdout;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    throw new Error(`${program} is missing: run scripts/install-tools package`, { cause: error });
  }
}

const fillings = new Map<string, Promise<string>>();

/** A folder in the cache. `fill` runs only where there is none of this name yet. */
export function cachedFolder(name: string, fill: (folder: string) => Promise<unknown>): Promise<string> {
  const folder = join(CACHE, 'downloads', name);
  const fillOnce = async (): Promise<string> => {
    if (existsSync(folder)) return folder;
    rmSync(`${folder}.partial`, { recursive: true, force: true });
    mkdirSync(`${folder}.partial`, { recursive: true });
    await fill(`${folder}.partial`);
    renameSync(`${folder}.partial`, folder);
    return folder;
  };
  const filling = fillings.get(name) ?? fillOnce();
  fillings.set(name, filling);
  return filling;
}

/** An npm package for any architecture, unpacked. It must have this checksum, whichever registry serves it. */
export function npmPackage(name: string, version: string, integrity: string): Promise<string> {
  return cachedFolder(`${name.replace('/', '-')}-${version}`, async (cwd) => {
    const output = await run('npm', ['pack', '--json', `${name}@${version}`], { cwd, maxBuffer: 2 ** 26 });
    const [packed] = JSON.parse(output) as [{ filename: string; integrity: string }];
    if (packed.integrity !== integrity)
      throw new Error(`${name}@${version} has the checksum ${packed.integrity}, not ${integrity}`);
    await run('tar', ['--extract', '--no-same-owner', '--strip-components=1', '--file', packed.filename], { cwd });
    rmSync(join(cwd, packed.filename));
  });
}

/** As `npmPackage`, at the version in package-lock.json. */
export function lockedPackage(name: string): Promise<string> {
  type Lock = { packages: Record<string, { version: string; integrity: string } | undefined> };
  const locked = (JSON.parse(readFileSync('package-lock.json', 'utf8')) as Lock).packages[`node_modules/${name}`];
  if (locked === undefined) throw new Error(`${name} is not in package-lock.json`);
  return npmPackage(name, locked.version, locked.integrity);
}
