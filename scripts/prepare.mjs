// npm's `prepare` script: it builds, and first makes `npm install --global git+URL` work.
//
// npm clones the URL and runs `npm install` in the clone, which inherits --global. That installs no dependency there.
// It replaces the package's global folder with a link to the clone, which npm then deletes. Dependencies that npm had
// unpacked into the folder would be lost with it: `bundleDependencies` in package.json makes npm unpack them afterwards.
import { execFileSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';

const { env } = process;
const isGlobal = env.npm_config_global === 'true' || env.npm_config_location === 'global';
const isInstallInClone = env._PACOTE_NO_PREPARE_ !== undefined;

if (isGlobal && isInstallInClone) {
  const folder = join(env.npm_config_global_prefix, 'lib/node_modules', env.npm_package_name);
  if (lstatSync(folder, { throwIfNoEntry: false })?.isSymbolicLink()) {
    unlinkSync(folder);
    mkdirSync(folder);
  }
}
if (!existsSync('node_modules/esbuild')) {
  const here = ['--global=false', '--location=project', `--prefix=${process.cwd()}`];
  const args = [env.npm_execpath, 'ci', ...here, '--include=dev', '--ignore-scripts', '--no-audit'];
  execFileSync(process.execPath, args, { stdio: 'inherit' });
}
// npm runs this script once more, as it packs the clone.
if (!isInstallInClone) await import('./build.mjs');
