// Where trouble begins. The alert rules are generated from these too, so that they agree with the status page.

/** Memory filesystems are bounded on purpose, and images are full by nature. */
export const UNWATCHED_FSTYPES = 'tmpfs|ramfs|overlay|squashfs|erofs|iso9660|udf|fuse.(snapfuse|squashfuse|lxcfs)';

/** A hang, or the errors of a mount whose server, daemon or disk is gone. */
export const NO_ANSWER_ERRORS =
  'mountpoint timeout|connection timed out|host is down|no route to host|transport endpoint is not connected|' +
  'input/output error|stale .*handle';

export const UNUSABLE_SCSI_STATES = 'offline|transport-offline|blocked';

/** Share of a filesystem's space or inodes, or of memory. */
export const ALMOST_FULL = 0.95;

/** 5% of a large volume is still a lot of room. */
export const AMPLE_SPACE_GIB = 50;

/** Share of a kernel table or of an inotify limit. */
export const NEAR_LIMIT = 0.9;

/** The container of an Intel firmware RAID is always inactive. It holds only a few MiB of metadata. */
export const MIN_ARRAY_KIB = 65_536;

/** The kernel's bound on the clock's error stops here when nothing synchronises the clock. */
export const UNSYNCHRONISED_ERROR_SECONDS = 16;

/** How long before its end a licence is a warning, and how long after it is critical. What ended earlier is out of use. */
export const LICENCE_NOTICE_DAYS = 30;
export const LICENCE_MISSED_DAYS = 7;
