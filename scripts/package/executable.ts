// One file with Node.js, the command and koffi's addon: a "single executable application" of Node's.
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { NAME } from '../../src/version.js';
import { bundleCommand } from '../bundle.mjs';
import { noticesFor } from '../notices.mjs';
import { stageOf, targetNamed, type Target } from './targets.js';
import { lockedPackage, npmPackage, run } from './tools.js';

/** A long-term line, supported until April 2029. The checksums are those of `npm view PACKAGE dist.integrity`. */
const NODE = {
  version: '26.15.1',
  x64: 'sha512-82fwYN3CqtVzekJVN9X42nvUc15qwR7kfgT0+njmxH/edUbwyqicOE+8pZ0CMxFqb1lZRi6kUjpoN7JQ5fkmLQ==',
  arm64: 'sha512-NK7EaNKQmgpHGI3bk48eZsXdgLUlg5Bj3kFw0xZqdDcNnZqlIZzcmUeR9NmMTIanFSIpVzrcTi9zOzfdFoyxFQ==',
};

/** What executable/on-demand.cts loads. */
const ON_DEMAND_PACKAGES = ['yaml', 're2js', 'bcryptjs'];

const CODE = resolve('build/code');

const embeddedPackages: Plugin = {
  name: 'embedded-packages',
  setup(builder) {
    builder.onResolve({ filter: /\/on-demand\.cjs$/ }, () => ({
      path: resolve('scripts/package/executable/on-demand.cts'),
    }));
  },
};

/** Bundles all JavaScript, which is the same for every architecture. Gives the source files that went in. */
export async function bundleCode(): Promise<string[]> {
  rmSync(CODE, { recursive: true, force: true });
  const results = await Promise.all([
    bundleCommand({ target: 'node26', outdir: `${CODE}/cli`, plugins: [embeddedPackages] }),
    build({
      minifyWhitespace: true,
      legalComments: 'none',
      metafile: true,
      entryPoints: {
        entry: 'scripts/package/executable/entry.cts',
        bin: 'src/bin.cts',
        ...Object.fromEntries(ON_DEMAND_PACKAGES.map((name) => [`packages/${name}`, name])),
      },
      external: ['./cli/main.js'],
      outdir: CODE,
      outExtension: { '.js': '.cjs' },
      bundle: true,
      platform: 'node',
    }),
  ]);
  return results.flatMap(({ metafile }) => Object.keys(metafile?.inputs ?? {}));
}

function nodeFor({ nodeArch }: Target): Promise<string> {
  return npmPackage(`node-linux-${nodeArch}`, NODE.version, NODE[nodeArch]);
}

/** Writes the executable and THIRD-PARTY-LICENSES into the target's stage. `sources` is from `bundleCode`. */
export async function buildExecutable(target: Target, sources: readonly string[]): Promise<void> {
  const stage = stageOf(target);
  const [node, builder] = [await nodeFor(target), await nodeFor(targetNamed(process.arch))];
  const koffi = await lockedPackage(`@koromix/koffi-linux-${target.nodeArch}`);
  // Now or never: stripping the finished executable makes it crash.
  await run(`${target.triplet}-strip`, ['-o', `${stage}/node`, `${node}/bin/node`]);
  const scripts = readdirSync(CODE, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => join(parentPath, name));
  const config = {
    main: `${CODE}/entry.cjs`,
    executable: `${stage}/node`,
    output: `${stage}/${NAME}`,
    disableExperimentalSEAWarning: true,
    execArgv: ['--disable-sigusr1'],
    // A NODE_OPTIONS on the host is meant for other programs.
    execArgvExtension: 'none',
    assets: {
      ...Object.fromEntries(scripts.map((path) => [relative(CODE, path), path])),
      'koffi.node': `${koffi}/linux_${target.nodeArch}/koffi.node`,
    },
  };
  writeFileSync(`${stage}/sea.json`, JSON.stringify(config));
  await run(`${builder}/bin/node`, ['--build-sea', `${stage}/sea.json`]);
  rmSync(`${stage}/node`);
  writeFileSync(`${stage}/THIRD-PARTY-LICENSES`, noticesFor([node, 'node_modules/koffi'], sources));
}
