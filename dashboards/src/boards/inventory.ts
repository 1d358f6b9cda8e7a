import type { Board } from '../board.js';
import { stat } from '../panels.js';
import { countOf, fromAgents, perHost } from '../promql.js';
import { census, list, table } from '../table.js';

const kernels = fromAgents('node_uname_info');
const drifted = 'sysinfo_sysctl_drift == 1';

/** A setting that the kernel lacks has drifted too, and has no actual value. */
const driftedWithActual =
  `${perHost('group', 'sysinfo_sysctl_drift_info', 'name', 'actual')} * on (job, instance, name) group_left (expected) ` +
  `topk by (job, instance, name) (1, ${drifted}) or on (job, instance, name) ${drifted}`;

export const inventory: Board = {
  name: 'inventory',
  title: 'Inventory',
  question: 'Which CPUs, caches, modules, firmware and kernels do we have, and what drifted?',
  isFleetWide: true,
  verdict: [
    [
      stat('Cores', 'Physical cores with an online CPU, on all selected hosts.', {
        query: `sum(${perHost('max', 'sysinfo_cpu_cores')})`,
        unit: 'none',
      }),
      stat('Memory', 'Usable memory on all selected hosts.', {
        query: `sum(${perHost('max', fromAgents('node_memory_MemTotal_bytes'))})`,
        unit: 'bytes',
      }),
      stat('Kernel releases', 'How many different kernels are running.', {
        query: countOf(`group by (release) (${kernels})`),
        unit: 'none',
      }),
      stat('Drifted', 'Hosts with a sysctl that is not as expected. No figure means that nothing is expected.', {
        query: `sum(${perHost('max', 'sysinfo_sysctl_drift')})`,
        unit: 'none',
        limits: [1, Infinity],
      }),
      stat('Reboot due', 'Hosts where a package has asked for a reboot, or a kernel was installed since the last.', {
        query: countOf(perHost('group', 'sysinfo_reboot_required == 1')),
        unit: 'none',
        limits: [1, Infinity],
      }),
      stat('Tainted kernels', 'Hosts with an oops, a machine check or a foreign module since boot.', {
        query: countOf(perHost('group', 'sysinfo_kernel_tainted == 1')),
        unit: 'none',
      }),
    ],
    [
      list(
        'What drifted?',
        'Each sysctl that differs from what you expect.',
        { labels: ['name', 'expected', 'actual'] },
        driftedWithActual,
      ).height(6),
    ],
    [
      census(
        'Kernels',
        'The rarest come first: they have missed an update, or run ahead.',
        ['release', 'machine'],
        kernels,
      ),
      census('Distributions', 'The rarest come first.', ['pretty_name'], fromAgents('node_os_info')),
      census(
        'Firmware',
        'One model on several versions has missed an update.',
        ['product_name', 'bios_version', 'bios_date'],
        fromAgents('node_dmi_info'),
      ),
    ],
  ],
  details: {
    'CPUs and caches': [
      [
        census(
          'CPU models',
          'One model with several microcodes has missed an update.',
          ['vendor', 'model', 'microcode'],
          'sysinfo_cpu_model_info',
        ),
        table(
          'Size of each host',
          'Only online CPUs count.',
          { worst: 'Threads' },
          {
            Sockets: { query: 'sysinfo_cpu_sockets', unit: 'none' },
            Cores: { query: 'sysinfo_cpu_cores', unit: 'none' },
            Threads: { query: 'sysinfo_cpu_threads', unit: 'none' },
            Memory: { query: fromAgents('node_memory_MemTotal_bytes'), unit: 'bytes' },
          },
        ),
      ],
      [
        table(
          'Caches',
          'A row for each kind of cache, so unlike cores stay apart.',
          { labels: ['level', 'type', 'cpus'] },
          {
            'Size of one': { query: 'sysinfo_cpu_cache_size_bytes', unit: 'bytes' },
            Instances: { query: 'sysinfo_cpu_cache_instances', unit: 'none' },
          },
        ),
        census(
          'CPU flaws',
          'Known flaws that the kernel does not mitigate.',
          ['codename'],
          fromAgents('node_cpu_vulnerabilities_info{state="vulnerable"}'),
        ),
      ],
    ],
    'Machines and memory modules': [
      [
        census('Machines', 'Makers and models.', ['maker', 'model'], 'sysinfo_platform_info'),
        census('Virtualization', 'What the hosts run in.', ['hypervisor', 'container'], 'sysinfo_virtualization_info'),
      ],
      [
        census(
          'Memory parts',
          'Hosts that hold each part, where the firmware tells.',
          ['maker', 'part_number', 'type'],
          'sysinfo_memory_module_info',
        ),
        table(
          'Memory modules',
          'A module that runs slower than the rest can slow its whole channel.',
          { labels: ['locator', 'bank'] },
          {
            Size: { query: 'sysinfo_memory_module_size_bytes', unit: 'bytes' },
            'MT/s': { query: 'sysinfo_memory_module_transfers_per_second / 1e6', unit: 'none' },
          },
        ),
      ],
    ],
    'Kernel modules and software': [
      [
        census(
          'Kernel modules',
          'The rarest come first. A taint letter marks a foreign or unsigned one.',
          ['module', 'version', 'taint'],
          'sysinfo_kernel_module_info',
        ),
        list(
          'Why kernels are tainted',
          'A machine check or an oops deserves a look at the kernel log.',
          { labels: ['reason'], empty: 'No kernel is tainted' },
          'sysinfo_kernel_taint_info',
        ),
      ],
      [
        table(
          'Packages',
          'A host that has not changed for long has missed its updates.',
          { labels: ['manager'], worst: 'Unchanged for' },
          {
            Installed: { query: 'sysinfo_packages_installed', unit: 'none' },
            'Unchanged for': { query: 'time() - sysinfo_packages_last_change_timestamp_seconds', unit: 'dtdurations' },
          },
        ),
        table(
          'Licences',
          'Those that end, soonest first. Fewer than 0 days means that it has ended.',
          { labels: ['feature', 'vendor', 'version', 'expires'], least: 'Days left' },
          {
            'Days left': { query: 'floor((sysinfo_license_expiry_timestamp_seconds - time()) / 86400)', unit: 'none' },
            Seats: { query: 'sysinfo_license_seats{expires!="permanent"}', unit: 'none' },
          },
        ),
      ],
    ],
  },
};
