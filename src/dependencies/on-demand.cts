// Packages that synchronous code loads at first use. CommonJS, because `require` is the one way to do that which
// bundlers understand. The executable has its own version of this file: scripts/package/executable/on-demand.cts.
import type * as Koffi from 'koffi';
import type * as Re2js from 're2js';
import type * as Yaml from 'yaml';

/** Hides the name from bundlers, for what has to stay a file on disk. */
const unbundled = (name: string): string => name;

export = {
  yaml: () => require('yaml') as typeof Yaml,
  re2js: () => require('re2js') as typeof Re2js,
  /** Throws where it is not installed, or has no addon for this machine. */
  koffi: () => require(unbundled('koffi')) as Pick<typeof Koffi, 'load' | 'errno'>,
  /** An expression that gives bcryptjs in a worker thread. */
  bcryptInWorker: () => `require(${JSON.stringify(require.resolve(unbundled('bcryptjs')))})`,
};
