// Host files that the sample host cannot have beside its own, and readers that only reports use.
import { readHostId, readMachineId } from '../../../src/linux/system/host-id.js';
import { readPackages } from '../../../src/linux/packages/packages.js';
import { readProcessDetails } from '../../../src/linux/process/process-details.js';
import { defineCollector } from '../../../src/metrics/collector.js';
import { folder, lines, type Tree } from '../tree.js';

export const OTHER_FORMATS: Tree = {
  '/lib/apk/db/installed': lines(
    'P:bash',
    'V:5.2.37-r0',
    'A:x86_64',
    'I:1303',
    'D:so:libc.so>=1',
    'F:bin',
    'R:bash',
    '',
  ),
  ...folder('/var/lib/pacman/local/bash-5.2.37-1', {
    desc: lines('%ARCH%', 'x86_64', '', '%SIZE%', '9876', '', '%DEPENDS%', 'readline>=7', ''),
    files: lines('%FILES%', 'usr/', 'usr/bash', ''),
  }),
};

const EVERYTHING = { threads: true, regions: true, numaNodes: true, openFiles: true, commandLine: true };

export const reportReaders = defineCollector({
  name: 'report_readers',
  summary: 'Throws where a fact is NaN or infinite.',
  metrics: [],
  async collect(host) {
    const lists = [await readProcessDetails(host, EVERYTHING), await readPackages(host, { withFiles: true })];
    JSON.stringify([lists, readHostId(host), readMachineId(host)], (key, value: unknown) => {
      if (typeof value === 'number' && !Number.isFinite(value)) throw new Error(`${key} is ${value}`);
      return value;
    });
  },
});
