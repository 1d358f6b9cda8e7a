import type { Collector } from '../metrics/collector.js';
import { workloadBatch } from './batches/workload.js';
import { inventoryBatch } from './batches/inventory.js';
import { kernelBatch } from './batches/kernel.js';
import { compatBatch } from './batches/compat.js';
import { hardwareBatch } from './batches/hardware.js';
import { storageBatch } from './batches/storage.js';
import { blockDevices } from './block-devices.js';
import { cpu } from './cpu.js';
import { cpuTopology } from './cpu-topology.js';
import { diskstats } from './diskstats.js';
import { dmi } from './dmi.js';
import { entropy } from './entropy.js';
import { filefd } from './filefd.js';
import { filesystem } from './filesystem.js';
import { loadavg } from './loadavg.js';
import { meminfo } from './meminfo.js';
import { netclass } from './netclass.js';
import { netdev } from './netdev.js';
import { netstat } from './netstat.js';
import { os } from './os.js';
import { pressure } from './pressure.js';
import { sockstat } from './sockstat.js';
import { stat } from './stat.js';
import { time } from './time.js';
import { uname } from './uname.js';
import { vmstat } from './vmstat.js';

export const collectors: readonly Collector[] = [
  blockDevices,
  cpu,
  cpuTopology,
  diskstats,
  dmi,
  entropy,
  filefd,
  filesystem,
  loadavg,
  meminfo,
  netclass,
  netdev,
  netstat,
  os,
  pressure,
  sockstat,
  stat,
  time,
  uname,
  vmstat,
  ...storageBatch,
  ...hardwareBatch,
  ...compatBatch,
  ...kernelBatch,
  ...inventoryBatch,
  ...workloadBatch,
];
