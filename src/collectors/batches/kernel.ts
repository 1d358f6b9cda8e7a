import type { Collector } from '../../metrics/collector.js';
import { buddyinfo } from '../buddyinfo.js';
import { cpuPlacement } from '../cpu-placement.js';
import { crashDump } from '../crash-dump.js';
import { fileLocks } from '../file-locks.js';
import { hugepages } from '../hugepages.js';
import { kernelSettings } from '../kernel-settings.js';
import { kernelTables } from '../kernel-tables.js';
import { meminfoNuma } from '../meminfo-numa.js';
import { posixIpc } from '../posix-ipc.js';
import { reclaim } from '../reclaim.js';
import { sysconf } from '../sysconf.js';
import { sysctl } from '../sysctl.js';
import { sysctlDrift } from '../sysctl-drift.js';
import { sysvipc } from '../sysvipc.js';
import { watermarks } from '../watermarks.js';

export const kernelBatch: readonly Collector[] = [
  buddyinfo,
  cpuPlacement,
  crashDump,
  fileLocks,
  hugepages,
  kernelSettings,
  kernelTables,
  meminfoNuma,
  posixIpc,
  reclaim,
  sysconf,
  sysctl,
  sysctlDrift,
  sysvipc,
  watermarks,
];
