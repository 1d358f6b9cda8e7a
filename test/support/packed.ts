import { execFileSync } from 'node:child_process';
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CHECKOUT } from './processes.js';

export interface Installation {
  /** A project outside the checkout, readable by every user, with the package in its node_modules. */
  folder: string;
  bin: string;
  remove(): void;
}

function npm(cwd: string, ...args: string[]): string {
  return execFileSync('npm', [...args, '--no-audit', '--no-fund', '--loglevel=error'], { cwd, encoding: 'utf8' });
}

/** `source` is given the project's folder, and returns what `npm install` should be told. */
export function install(source: (folder: string) => string, ...npmFlags: string[]): Installation {
  const folder = mkdtempSync(join(tmpdir(), 'sysinfo-install-'));
  chmodSync(folder, 0o755);
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  npm(folder, 'install', '--prefer-offline', ...npmFlags, source(folder));
  const remove = () => rmSync(folder, { recursive: true, force: true });
  return { folder, bin: join(folder, 'node_modules/.bin/sysinfo-exporter'), remove };
}

/** With the folder as npm's global prefix. */
export function installGlobally(source: string): Installation {
  const folder = mkdtempSync(join(tmpdir(), 'sysinfo-install-'));
  chmodSync(folder, 0o755);
  npm(folder, 'install', '--global', `--prefix=${folder}`, '--prefer-offline', source);
  return {
    folder,
    bin: join(folder, 'bin/sysinfo-exporter'),
    remove: () => rmSync(folder, { recursive: true, force: true }),
  };
}

/** Installs the tarball of the current build. */
export function installPacked(...npmFlags: string[]): Installation {
  return install(
    (folder) => {
      const output = npm(CHECKOUT, 'pack', '--ignore-scripts', `--pack-destination=${folder}`);
      return join(folder, output.trim().split('\n').at(-1) ?? '');
    },
    ...npmFlags,
  );
}
