// The kernel's limits and chief settings. They are named one by one, because /proc/sys also holds secrets, and files
// that do work when they are read.
import type { Host } from '../../host/host.js';
import { publicSysctlValue, readSysctl, sysctlKey } from './sysctl.js';

const NAMES_BY_FOLDER = {
  fs: `aio-max-nr file-max inode-max mount-max nr_open pipe-max-size protected_hardlinks protected_symlinks
    suid_dumpable epoll.max_user_watches inotify.max_user_instances inotify.max_user_watches mqueue.msg_max
    mqueue.msgsize_max mqueue.queues_max`,
  kernel: `core_pattern core_uses_pid dmesg_restrict hung_task_panic hung_task_timeout_secs ignore-unaligned-usertrap
    kptr_restrict msgmax msgmnb msgmni ngroups_max nmi_watchdog numa_balancing panic panic_on_oops panic_on_warn
    perf_event_paranoid pid_max pty.max randomize_va_space sem shmall shmmax shmmni softlockup_panic sysrq tainted
    threads-max unaligned-trap`,
  net: `core.netdev_max_backlog core.rmem_max core.somaxconn core.wmem_max ipv4.ip_forward ipv4.ip_local_port_range
    ipv4.tcp_congestion_control ipv4.tcp_max_syn_backlog ipv4.tcp_rmem ipv4.tcp_syncookies ipv4.tcp_wmem
    ipv6.conf.all.forwarding netfilter.nf_conntrack_max`,
  sunrpc: 'max_resvport min_resvport',
  vm: `dirty_background_ratio dirty_ratio max_map_count min_free_kbytes nr_hugepages overcommit_memory overcommit_ratio
    panic_on_oom swappiness vfs_cache_pressure watermark_scale_factor zone_reclaim_mode`,
};

/** By sysctl name, such as `kernel.pid_max`. What this kernel lacks is left out. */
export function readKernelVariables(host: Host): ReadonlyMap<string, string> {
  const variables = new Map<string, string>();
  for (const [folder, names] of Object.entries(NAMES_BY_FOLDER)) {
    for (const name of names.split(/\s+/)) {
      const key = sysctlKey(`${folder}.${name}`);
      const value = readSysctl(host, key);
      if (value !== undefined && value !== '') variables.set(key.name, publicSysctlValue(key, value));
    }
  }
  return variables;
}
