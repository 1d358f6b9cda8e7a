import type { Host } from '../../host/host.js';
import { libcProblem } from '../../host/libc.js';
import { inheritedOpenFilesLimit } from '../../host/own-process.js';
import { sysconf } from '../../host/sysconf.js';

/** Only constants that glibc and musl both have. They number them alike, on every architecture. */
const CONSTANTS = {
  _SC_ARG_MAX: 0,
  _SC_CHILD_MAX: 1,
  _SC_CLK_TCK: 2,
  _SC_NGROUPS_MAX: 3,
  _SC_OPEN_MAX: 4,
  _SC_STREAM_MAX: 5,
  _SC_TZNAME_MAX: 6,
  _SC_JOB_CONTROL: 7,
  _SC_SAVED_IDS: 8,
  _SC_AIO_LISTIO_MAX: 23,
  _SC_AIO_MAX: 24,
  _SC_AIO_PRIO_DELTA_MAX: 25,
  _SC_DELAYTIMER_MAX: 26,
  _SC_MQ_OPEN_MAX: 27,
  _SC_MQ_PRIO_MAX: 28,
  _SC_VERSION: 29,
  _SC_PAGESIZE: 30,
  _SC_RTSIG_MAX: 31,
  _SC_SEM_NSEMS_MAX: 32,
  _SC_SEM_VALUE_MAX: 33,
  _SC_SIGQUEUE_MAX: 34,
  _SC_TIMER_MAX: 35,
  _SC_BC_BASE_MAX: 36,
  _SC_BC_DIM_MAX: 37,
  _SC_BC_SCALE_MAX: 38,
  _SC_BC_STRING_MAX: 39,
  _SC_COLL_WEIGHTS_MAX: 40,
  _SC_EXPR_NEST_MAX: 42,
  _SC_LINE_MAX: 43,
  _SC_RE_DUP_MAX: 44,
  _SC_2_VERSION: 46,
  _SC_IOV_MAX: 60,
  _SC_THREADS: 67,
  _SC_LOGIN_NAME_MAX: 71,
  _SC_TTY_NAME_MAX: 72,
  _SC_THREAD_DESTRUCTOR_ITERATIONS: 73,
  _SC_THREAD_KEYS_MAX: 74,
  _SC_THREAD_STACK_MIN: 75,
  _SC_THREAD_THREADS_MAX: 76,
  _SC_NPROCESSORS_CONF: 83,
  _SC_NPROCESSORS_ONLN: 84,
  _SC_PHYS_PAGES: 85,
  _SC_AVPHYS_PAGES: 86,
  _SC_ATEXIT_MAX: 87,
  _SC_XOPEN_VERSION: 89,
  _SC_NZERO: 109,
  _SC_SYMLOOP_MAX: 173,
  _SC_HOST_NAME_MAX: 180,
};

/**
 * By the constant's name, such as `_SC_OPEN_MAX`. The C library answers for the agent's own process, whatever
 * `--path.procfs` says. Empty without koffi; a constant without a limit is left out.
 */
export function readSysconf(host: Host): ReadonlyMap<string, number> {
  const values = new Map<string, number>();
  if (host.platform !== 'linux' || libcProblem() !== undefined) return values;
  for (const [name, constant] of Object.entries(CONSTANTS)) {
    const value = name === '_SC_OPEN_MAX' ? inheritedOpenFilesLimit() : sysconf(constant);
    if (value !== undefined) values.set(name, value);
  }
  return values;
}
