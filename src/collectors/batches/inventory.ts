import type { Collector } from '../../metrics/collector.js';
import { addresses } from '../addresses.js';
import { devices } from '../devices.js';
import { displays } from '../displays.js';
import { kernelModules } from '../kernel-modules.js';
import { kernelTaint } from '../kernel-taint.js';
import { licences } from '../licences.js';
import { memoryModules } from '../memory-modules.js';
import { packages } from '../packages.js';
import { pcidevice } from '../pcidevice.js';
import { platform } from '../platform.js';
import { printers } from '../printers.js';
import { site } from '../site.js';

export const inventoryBatch: readonly Collector[] = [
  addresses,
  devices,
  displays,
  kernelModules,
  kernelTaint,
  licences,
  memoryModules,
  packages,
  pcidevice,
  platform,
  printers,
  site,
];
