import { readKernelTables } from '../../linux/kernel/kernel-tables.js';
import { readLoadavg } from '../../linux/cpu/loadavg.js';
import { readDentryCache, readInodeCache } from '../../linux/kernel/vfs-caches.js';
import { defineCollector } from '../../metrics/collector.js';
import { fieldMetrics, gauge } from '../../metrics/metric.js';

const tables = fieldMetrics(['resource'], {
  used: gauge('sysinfo_kernel_table_used', "Entries in use in one of the kernel's tables."),
  limit: gauge('sysinfo_kernel_table_limit', 'The most entries that the table may have.'),
});

const lastPid = gauge('sysinfo_kernel_last_pid', 'The process id that was given out last.');

const inodes = fieldMetrics([], {
  allocated: gauge('sysinfo_kernel_inodes', 'Inodes in memory.'),
  unused: gauge('sysinfo_kernel_inodes_unused', 'Inodes in memory that are only cached.'),
});

const dentries = fieldMetrics([], {
  allocated: gauge('sysinfo_kernel_dentries', 'Entries in the cache of file names.'),
  unused: gauge('sysinfo_kernel_dentries_unused', 'Cached file names that nothing refers to.'),
  negative: gauge('sysinfo_kernel_dentries_negative', 'Unused cached names of files that do not exist.'),
});

export const kernelTables = defineCollector({
  name: 'kernel_tables',
  summary: "Use and limit of the kernel's tables, and its inode and dentry caches.",
  metrics: [tables, lastPid, inodes, dentries],
  collect(host, out) {
    for (const table of readKernelTables(host)) out.addFields(tables, table, table.resource);
    out.add(lastPid, readLoadavg(host)?.lastPid);
    out.addFields(inodes, readInodeCache(host));
    out.addFields(dentries, readDentryCache(host));
  },
});
