// Takes the place of src/dependencies/on-demand.cts in the executable, where each package is an embedded file.
import fs = require('node:fs');
import type onDemand = require('../../../src/dependencies/on-demand.cjs');

type OnDemand = typeof onDemand;

interface Ffi {
  dlopen(path: string, functions: object): { functions: { memfd_create(name: string, flags: number): number } };
}

const MFD_CLOEXEC = 1;

const sea = process.getBuiltinModule('node:sea');
const requireEmbedded = process.getBuiltinModule('node:module').createRequire('/sysinfo-exporter/entry.cjs');

/** Node.js warns that this module may change. It cannot here, where the version of Node.js is fixed. */
function loadFfi(): Ffi {
  const emitWarning = process.emitWarning.bind(process);
  process.emitWarning = () => undefined;
  try {
    return process.getBuiltinModule('node:ffi') as Ffi;
  } finally {
    process.emitWarning = emitWarning;
  }
}

/** The dynamic linker takes only files. This one is in memory, because the agent writes nothing to the host. */
function loadAddon(asset: string): unknown {
  const libc = loadFfi().dlopen('libc.so.6', { memfd_create: { arguments: ['string', 'u32'], return: 'i32' } });
  const descriptor = libc.functions.memfd_create(asset, MFD_CLOEXEC);
  if (descriptor < 0) throw new Error('memfd_create was refused');
  try {
    fs.writeFileSync(descriptor, new Uint8Array(sea.getRawAsset(asset) as ArrayBuffer));
    const addon = { exports: {} };
    process.dlopen(addon, `/proc/self/fd/${descriptor}`);
    return addon.exports;
  } finally {
    fs.closeSync(descriptor);
  }
}

export = {
  yaml: () => requireEmbedded('./packages/yaml.cjs') as ReturnType<OnDemand['yaml']>,
  re2js: () => requireEmbedded('./packages/re2js.cjs') as ReturnType<OnDemand['re2js']>,
  koffi: () => loadAddon('koffi.node') as ReturnType<OnDemand['koffi']>,
  bcryptInWorker: () =>
    `((module) => { ${sea.getAsset('packages/bcryptjs.cjs', 'utf8')}\n return module.exports; })({})`,
} satisfies OnDemand;
