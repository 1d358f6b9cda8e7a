import { readInotifyLimits, readInotifyUse } from '../../linux/process/inotify.js';
import { readUserName } from '../../linux/process/user-names.js';
import { capped } from '../../metrics/capped.js';
import { defineCollector } from '../../metrics/collector.js';
import { fieldMetrics, gauge } from '../../metrics/metric.js';

const MAX_USERS = 100;
const USER = ['uid', 'user'] as const;

const use = fieldMetrics(USER, {
  watches: gauge(
    'sysinfo_inotify_watches',
    `Files and folders that the user watches. For the ${MAX_USERS} users with most.`,
  ),
  instances: gauge('sysinfo_inotify_instances', "The user's inotify descriptors."),
});
const limits = fieldMetrics(USER, {
  watches: gauge('sysinfo_inotify_watches_limit', 'fs.inotify.max_user_watches.'),
  instances: gauge('sysinfo_inotify_instances_limit', 'fs.inotify.max_user_instances.'),
});

export const inotify = defineCollector({
  name: 'inotify',
  summary:
    "Each user's inotify watches and instances, and their limits. It reads every open descriptor, and needs root to see other users.",
  optIn: true,
  metrics: [use, limits],
  async collect(host, out) {
    const users = [...(await readInotifyUse(host))].sort(([, a], [, b]) => b.watches - a.watches);
    const limit = readInotifyLimits(host);
    for (const [userId, used] of capped(out, users, MAX_USERS)) {
      out.addFields(use, used, userId, readUserName(host, userId));
      out.addFields(limits, limit, userId, readUserName(host, userId));
    }
  },
});
