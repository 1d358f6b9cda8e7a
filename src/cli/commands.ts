import type { Flag } from '../config/flag.js';
import type { Settings } from '../config/settings.js';
import { chownSpool, ownerFlag } from './chown-spool.js';
import { dump } from './dump.js';
import { fromReportFlag, reportFlags } from './report-flags.js';
import { checkConfig, serve } from './serve.js';

export interface Command {
  readonly summary: string;
  /** Flags that only this command takes. */
  readonly flags?: readonly Flag[];
  /** `loadSettings` reads them again. */
  readonly run: (settings: Settings, loadSettings: () => Settings) => Promise<void>;
}

export const defaultCommand: Command = { summary: 'Serve /metrics, and push where an endpoint is set.', run: serve };

export const commands: ReadonlyMap<string, Command> = new Map<string, Command>([
  [
    'dump',
    { summary: 'Print one scrape to standard output.', flags: [fromReportFlag, reportFlags.separator], run: dump },
  ],
  [
    'report',
    {
      summary: 'Describe this host or another, for people or for programs.',
      flags: Object.values(reportFlags),
      run: async (settings) => (await import('./report.js')).report(settings),
    },
  ],
  ['check-config', { summary: 'Check the flags, the environment and every file that they name.', run: checkConfig }],
  [
    'chown-spool',
    {
      summary: "Give the spool's folder to a user. For an init container, in an image that has no chown.",
      flags: [ownerFlag],
      run: chownSpool,
    },
  ],
]);
