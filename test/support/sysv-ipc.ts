// Tables with the columns that ipc/shm.c, ipc/sem.c and ipc/msg.c print.
import { lines, type Tree } from './tree.js';

export const SHM_HEADER =
  '       key      shmid perms size cpid lpid nattch uid gid cuid cgid atime dtime ctime rss swap';

/** Three segments, two of them unattached; two sets; one queue. */
export const SYSV_TABLES: Tree = {
  '/proc/sysvipc/shm': lines(
    SHM_HEADER,
    '-1234567 0 600 1048576 10 11 2 0 0 0 0 1700000000 0 1700000000 65536 131072',
    '0 1 1600 1 10 0 0 0 0 0 0 0 0 1700000000 0 0',
    '7 2 600 100 10 0 0 0 0 0 0 0 0 1700000000 65536 0',
  ),
  '/proc/sysvipc/sem': lines(
    '       key      semid perms      nsems   uid   gid  cuid  cgid      otime      ctime',
    '1 0 600 17 0 0 0 0 0 1700000000',
    '2 1 600 3 0 0 0 0 0 1700000000',
  ),
  '/proc/sysvipc/msg': lines(
    '       key      msqid perms      cbytes       qnum lspid lrpid   uid   gid  cuid  cgid stime rtime ctime',
    '3 0 644 900 4 10 0 0 0 0 0 1700000000 0 1700000000',
  ),
};
