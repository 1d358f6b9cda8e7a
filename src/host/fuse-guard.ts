import { statfs } from 'node:fs/promises';
import type { BlockingCalls } from './blocking-calls.js';
import { TimeoutError } from './deadline.js';
import { ownMounts } from './own-mounts.js';
import type { NativePath } from './read.js';
import { isWithin, locate, type Roots } from './roots.js';

const ANSWER_TIMEOUT_MILLIS = 2000;

/**
 * Keeps calls on the event loop out of mounts that can hang. Those under the root count as absent. Inside procfs and
 * sysfs, as with lxcfs, they are needed, so a thread asks each before a collection whether it still answers.
 */
export class FuseGuard {
  /** FUSE and network mounts inside procfs and sysfs. */
  private served: readonly string[] = [];
  private hung: readonly string[] = [];
  private idleAutomounts: readonly string[] = [];

  constructor(
    private readonly roots: Roots,
    private readonly calls: BlockingCalls,
  ) {}

  servesPartOf(root: string): boolean {
    return this.served.some((point) => isWithin(point, root));
  }

  async check(deadlineMillis: number): Promise<void> {
    const { remoteMountPoints, typeByPoint } = ownMounts();
    const inside = remoteMountPoints.filter(
      (point) => isWithin(point, this.roots.procfs) || isWithin(point, this.roots.sysfs),
    );
    this.idleAutomounts = inside.filter((point) => typeByPoint.get(point) === 'autofs');
    this.served = inside.filter((point) => !/^(?:autofs|binfmt_misc)$/.test(typeByPoint.get(point) ?? ''));
    const ask = (point: string): Promise<string[]> =>
      this.calls
        .run(`answer ${point}`, () => statfs(point), ANSWER_TIMEOUT_MILLIS, deadlineMillis)
        .then(
          () => [],
          (error: unknown) => (error instanceof TimeoutError ? [point] : []),
        );
    this.hung = (await Promise.all(this.served.map(ask))).flat();
  }

  /** A host's path as this process can open it. Throws `TimeoutError` where a call on it would hang. */
  locate(path: string, followLast = true): NativePath {
    const located = locate(this.roots, path, ownMounts().remoteMountPoints, followLast);
    if (this.hung.length > 0 && liesUnder(this.hung, located)) throw new TimeoutError();
    return this.idleAutomounts.length > 0 && liesUnder(this.idleAutomounts, located) ? '' : located;
  }
}

function liesUnder(mountPoints: readonly string[], located: NativePath): boolean {
  return mountPoints.some((point) => isWithin(located.toString(), point));
}
