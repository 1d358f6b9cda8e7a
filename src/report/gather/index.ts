import { siteFlag } from '../../collectors/system/site.js';
import type { Settings } from '../../config/settings.js';
import type { ProcessRequest } from '../../facts/process.js';
import { Host } from '../../host/host.js';
import type { Machine } from '../../host/machine.js';
import { readUserFile } from '../../files/user-file.js';
import { readPrinters } from '../../linux/system/cups.js';
import { readKernelVariables } from '../../linux/kernel/kernel-variables.js';
import { readMeminfo } from '../../linux/memory/meminfo.js';
import { listSockets } from '../../linux/net/net-sockets.js';
import { readPackages } from '../../linux/packages/packages.js';
import { readProcessDetails } from '../../linux/process/process-details.js';
import { readSysconf } from '../../linux/system/sysconf.js';
import type { Logger } from '../../log/logger.js';
import { CLASS_NAMES } from '../classes.js';
import type { ClassName, Facts, Report, Variable } from '../model.js';
import { gatherDevices } from './devices.js';
import { gatherGeneral } from './general.js';
import { gatherLicences, type ReadFile } from './licences.js';
import { gatherInterfaces, gatherNetwork } from './network.js';
import { gatherNuma } from './numa.js';
import { plain } from './plain.js';
import { gatherFilesystems, gatherPartitions } from './storage.js';

export interface GatherContext {
  readonly machine: Machine;
  readonly settings: Settings;
  readonly logger: Logger;
  /** For files that the operator names. The default takes a pipe too, and waits on the event loop. */
  readonly readFile?: ReadFile;
}

/** The detail that is read only when asked for. */
export interface FineDetail extends ProcessRequest {
  readonly packageFiles?: boolean;
}

type Gather<Found> = (host: Host, settings: Settings, detail: FineDetail, readFile: ReadFile) => Found | Promise<Found>;

const GATHERERS: { readonly [Name in ClassName]: Gather<Facts[Name]> } = {
  general: gatherGeneral,
  memory: (host) =>
    readMeminfo(host).map(({ name, value, isBytes }) =>
      isBytes ? { name, sizeBytes: value } : { name, pages: value },
    ),
  numa: gatherNuma,
  device: gatherDevices,
  partition: gatherPartitions,
  filesys: gatherFilesystems,
  netif: (host) => host.shared(gatherInterfaces),
  network: gatherNetwork,
  printer: readPrinters,
  license: (host, settings, _, readFile) => gatherLicences(host, settings, readFile),
  siteinfo: (_, settings) => [...settings.get(siteFlag)].map(([name, value]) => ({ name, variable: name, value })),
  kernel: (host) => variables(readKernelVariables(host)),
  sysconf: (host) => {
    const values = readSysconf(host);
    return variables(
      values.size === 0 || values.has('_SC_OPEN_MAX')
        ? values
        : new Map<string, string | number>([...values, ['_SC_OPEN_MAX', 'unknown']]),
    );
  },
  software: (host, _, { packageFiles }) => readPackages(host, { withFiles: packageFiles }),
  process: async (host, _, detail) =>
    (await readProcessDetails(host, detail)).map((each) => ({ ...each, commandLine: each.commandLine?.join(' ') })),
  socket: async (host) => (await listSockets(host)).map(({ uid, ...rest }) => ({ ...rest, userId: uid })),
};

/** This host's facts. What is broken is logged and left out. */
export async function gatherReport(
  { machine, settings, logger, readFile = readUserFile }: GatherContext,
  classes: readonly ClassName[],
  detail: FineDetail = {},
): Promise<Report> {
  const host = new Host(machine, (source, problem) => logger.warn('cannot read a fact', { source, problem }));
  await machine.beginCollection();
  const gathered: [ClassName, unknown][] = [];
  for (const name of CLASS_NAMES.filter((each) => classes.includes(each))) {
    gathered.push([name, plain(await GATHERERS[name](host, settings, detail, readFile))]);
    await host.pause();
  }
  return Object.fromEntries(gathered);
}

function variables(values: ReadonlyMap<string, string | number>): Variable[] {
  return [...values].map(([name, value]) => ({ name, label: name, value: String(value) }));
}
