import { readUserFileInThread } from '../files/user-file.js';
import { servedSerialsFlag } from './flags.js';
import { gatherReport, type GatherContext } from './gather/index.js';
import type { Report } from './model.js';
import { select, type Selection } from './select.js';

export type ServeReport = (selection: Omit<Selection, 'withSerials'>) => Promise<Report>;

const MAX_WAITING = 64;
const FILE_TIMEOUT_MILLIS = 5000;

export class BusyError extends Error {
  constructor() {
    super(`${MAX_WAITING} reports are being waited for`);
  }
}

/** This host's report for the network: one gathering at a time, and never any fine detail. */
export function servedReports(agent: GatherContext): ServeReport {
  const { machine, logger } = agent;
  // Licence files often lie on NFS, whose server may be dead.
  const readFile = async (path: string, maxBytes: number): Promise<string> =>
    (await machine.blockingCalls.run(`served ${path}`, () => readUserFileInThread(path, maxBytes), FILE_TIMEOUT_MILLIS))
      .text;
  // The collectors log a broken source once. Here every request would log it again.
  const context = (): GatherContext => ({
    machine,
    settings: agent.settings,
    readFile,
    logger: { ...logger, warn: logger.debug },
  });
  const withSerials = agent.settings.get(servedSerialsFlag);
  let last: Promise<unknown> = Promise.resolve();
  let waiting = 0;
  return async (selection) => {
    if (waiting >= MAX_WAITING) throw new BusyError();
    waiting++;
    const gathering = last.then(() => gatherReport(context(), selection.classes)).finally(() => waiting--);
    last = gathering.then(ignore, ignore);
    return select(await gathering, { ...selection, withSerials });
  };
}

function ignore(): void {
  // The next in line needs only to know that its turn has come.
}
