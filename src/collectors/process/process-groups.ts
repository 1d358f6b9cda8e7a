import { durationFlag, integerFlag, switchFlag, textFlag } from '../../config/flag.js';
import { defineCollector } from '../../metrics/collector.js';
import { Grouper } from './groups/grouper.js';
import { byCommandName } from './groups/naming.js';
import { REST_NAME } from './groups/roster.js';
import { readNamingRules } from './groups/rules.js';
import { addGroup, addThreads, groupMetrics, threadMetrics, troubleCounts } from './groups/series.js';

const configFlag = textFlag(
  'collector.process_groups.config',
  "A process_names file in process-exporter's format. Without one, processes are grouped by command name.",
  { placeholder: 'FILE' },
);
const childrenFlag = switchFlag(
  'collector.process_groups.children',
  "Count a process that no entry matches in its parent's group.",
  true,
);
const threadsFlag = switchFlag('collector.process_groups.threads', 'Also report each group by thread name.', true);
const smapsFlag = switchFlag(
  'collector.process_groups.smaps',
  "Report proportional and locked memory. The kernel walks each process's page tables for it.",
  true,
);
const recheckFlag = switchFlag(
  'collector.process_groups.recheck',
  'Try the processes that no entry matches again at every scrape.',
);
const lifetimeFlag = switchFlag(
  'collector.process_groups.lifetime',
  'Also count what processes did before the agent started. For dump: in a server, each restart would show as a burst.',
);
const maxGroupsFlag = integerFlag(
  'collector.process_groups.max-groups',
  `The most groups. The processes of any others are counted in ${REST_NAME}.`,
  200,
  { min: 1 },
);
const maxThreadNamesFlag = integerFlag(
  'collector.process_groups.max-thread-names',
  `The most thread names in a group. Any others are counted in ${REST_NAME}.`,
  32,
  { min: 1 },
);
const keepEmptyFlag = durationFlag(
  'collector.process_groups.keep-empty',
  'How long a group is still reported after its last process has gone. One that the file spells out stays.',
  '1h',
  { minMillis: 0 },
);

export const processGroups = defineCollector({
  name: 'process_groups',
  summary: 'CPU, memory, I/O, threads and descriptors of named groups of processes, as process-exporter gives them.',
  optIn: true,
  impliedBy: [configFlag],
  metrics: [...groupMetrics, ...threadMetrics, troubleCounts],
  flags: [
    configFlag,
    childrenFlag,
    threadsFlag,
    smapsFlag,
    recheckFlag,
    lifetimeFlag,
    maxGroupsFlag,
    maxThreadNamesFlag,
    keepEmptyFlag,
  ],
  create(settings) {
    const path = settings.get(configFlag);
    const grouper = new Grouper({
      naming: path === undefined ? byCommandName : readNamingRules(path),
      withChildren: settings.get(childrenFlag),
      withThreads: settings.get(threadsFlag),
      withShares: settings.get(smapsFlag),
      recheck: settings.get(recheckFlag),
      withLifetimes: settings.get(lifetimeFlag),
      maxGroups: settings.get(maxGroupsFlag),
      maxThreadNames: settings.get(maxThreadNamesFlag),
      keepEmptyMillis: settings.get(keepEmptyFlag),
    });
    return async (host, out) => {
      const { groups, omittedGroups } = await grouper.read(host);
      out.omit(omittedGroups);
      out.addFields(troubleCounts, grouper.troubles);
      for (const group of groups) addGroup(host, out, group);
      // Last, so that --collector.max-series cuts the detail and not the groups.
      for (const group of groups) addThreads(out, group);
    };
  },
});
