import type { ClassLayout } from '../layout.js';
import type { ClassName } from '../model.js';
import { device } from './device.js';
import { license, printer, software } from './inventory.js';
import { netif, network, socket } from './network.js';
import { processes } from './process.js';
import { filesys, partition } from './storage.js';
import { general, memory, numa, siteinfo, variables } from './system.js';

export const LAYOUTS: Readonly<Record<ClassName, ClassLayout>> = {
  general,
  memory,
  numa,
  device,
  partition,
  filesys,
  netif,
  network,
  printer,
  license,
  siteinfo,
  kernel: variables,
  sysconf: variables,
  software,
  process: processes,
  socket,
};
