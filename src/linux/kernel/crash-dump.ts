// What happens when the kernel crashes, and what earlier crashes have left.
import type { Host } from '../../host/host.js';
import { attributes, readAttribute, readNumber } from '../parse/attributes.js';
import { readMounts } from '../fs/mounts.js';
import { decimal, zeroOrOne } from '../parse/values.js';

const PSTORE_FOLDER = '/sys/fs/pstore';

/** systemd-pstore moves the records here at boot. */
const PSTORE_ARCHIVE = '/var/lib/systemd/pstore';

/** Some of these are a mode or a count rather than a switch. */
function isNonZero(text: string): boolean | undefined {
  const value = decimal(text);
  return value === undefined ? undefined : value !== 0;
}

const panicTriggers = attributes({
  oops: ['kernel/panic_on_oops', isNonZero],
  warning: ['kernel/panic_on_warn', isNonZero],
  soft_lockup: ['kernel/softlockup_panic', isNonZero],
  hard_lockup: ['kernel/hardlockup_panic', isNonZero],
  hung_task: ['kernel/hung_task_panic', isNonZero],
  out_of_memory: ['vm/panic_on_oom', isNonZero],
});

export interface CrashReadiness {
  readonly isKernelLoaded: boolean | undefined;
  readonly reservedBytes: number | undefined;
  readonly pstoreRecords: number | undefined;
  readonly archivedPstoreEntries: number | undefined;
  /** 0 is never, and less than 0 at once. */
  readonly rebootDelaySeconds: number | undefined;
  readonly panicsOn: Readonly<Record<string, boolean | undefined>>;
}

export function readCrashReadiness(host: Host): CrashReadiness {
  const isPstoreMounted = readMounts(host).some(({ mountPoint }) => mountPoint === PSTORE_FOLDER);
  return {
    isKernelLoaded: readAttribute(host, '/sys/kernel/kexec_crash_loaded', zeroOrOne),
    reservedBytes: readNumber(host, '/sys/kernel/kexec_crash_size'),
    pstoreRecords: isPstoreMounted ? countEntries(host, PSTORE_FOLDER) : undefined,
    archivedPstoreEntries: countEntries(host, PSTORE_ARCHIVE),
    rebootDelaySeconds: readNumber(host, '/proc/sys/kernel/panic'),
    panicsOn: panicTriggers.read(host, '/proc/sys'),
  };
}

/** A folder that may not be entered lists as empty, and must not pass for one. Looking up `.` in it tells them apart. */
function countEntries(host: Host, folder: string): number | undefined {
  return host.exists(`${folder}/.`) ? host.list(folder).length : undefined;
}
