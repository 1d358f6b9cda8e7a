import type { Environment } from '../config/environment.js';
import { UsageError } from '../config/usage-error.js';

const FIRST_DESCRIPTOR = 3;

/** The listening sockets that systemd has opened for this process, as sd_listen_fds(3) finds them. */
export function systemdSockets(environment: Environment, pid: number): { readonly fd: number }[] {
  const { LISTEN_PID: owner, LISTEN_FDS: count = '' } = environment;
  if (owner !== String(pid) || !/^[1-9]\d{0,2}$/.test(count)) {
    throw new UsageError('--web.systemd-socket: systemd passed no socket; start the agent through a .socket unit');
  }
  return Array.from({ length: Number(count) }, (_, index) => ({ fd: FIRST_DESCRIPTOR + index }));
}
