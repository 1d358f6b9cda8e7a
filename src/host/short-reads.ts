// procfs fills a read with whole records until the next would overrun its page (fs/seq_file.c). So a short read does not
// prove the end of a file, and asking once more is not free: for a socket table, the kernel walks every bucket again.

const HALF_A_PAGE_BYTES = 2048;

/**
 * Files that are one record, or whose records are all shorter than half a page. A record need not be a line: in
 * diskstats it is a disk with all its partitions.
 */
const SHORT_RECORDS = new RegExp(
  '^/proc/(?:' +
    [
      'stat|loadavg|meminfo|vmstat|pressure/.+|sysvipc/.+',
      '(?:1/)?net/(?:arp|dev|netstat|softnet_stat|stat/.+|(?:snmp|sockstat|tcp|udp)6?)',
      '(?:self|\\d+)/(?:task/\\d+/)?(?:statm?|status|io|wchan|limits|smaps_rollup)',
    ].join('|') +
    ')$',
);

/** A read of the host's `path` that gives fewer bytes than this, and had room for more, has reached the end. */
export function minFullReadBytes(path: string): number {
  return SHORT_RECORDS.test(path) ? HALF_A_PAGE_BYTES : 1;
}
