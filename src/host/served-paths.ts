import { statfs } from 'node:fs/promises';
import { TimeoutError, type BlockingCalls } from './blocking-calls.js';
import { ownMounts, type OwnMounts } from './own-mounts.js';
import { isWithin, locate, type NativePath, type Roots } from './roots.js';

const ANSWER_TIMEOUT_MILLIS = 2000;

/**
 * The parts of procfs and sysfs that a daemon serves, as lxcfs does in containers. They are read on the event loop like
 * the rest, so a thread first asks each whether it still answers.
 */
export class ServedPaths {
  private known:
    | {
        readonly mounts: OwnMounts;
        readonly mountPoints: readonly string[];
        readonly idleAutomounts: readonly string[];
      }
    | undefined;
  private hung: readonly string[] = [];

  constructor(
    private readonly roots: Roots,
    private readonly calls: BlockingCalls,
  ) {}

  /** As this process sees them. */
  get mountPoints(): readonly string[] {
    const mounts = ownMounts();
    if (this.known?.mounts !== mounts) {
      const isInside = (point: string): boolean =>
        isWithin(point, this.roots.procfs) || isWithin(point, this.roots.sysfs);
      this.known = {
        mounts,
        mountPoints: mounts.servedMountPoints.filter(isInside),
        idleAutomounts: [...mounts.idleAutomounts].filter(isInside),
      };
    }
    return this.known.mountPoints;
  }

  /** Await it before a collection. Most hosts have nothing to ask, and get no promise. */
  check(deadlineMillis: number): Promise<void> | undefined {
    if (this.mountPoints.length === 0 && this.hung.length === 0) return undefined;
    const asked = this.mountPoints.map((point) =>
      this.calls
        .run(`answer ${point}`, () => statfs(point), ANSWER_TIMEOUT_MILLIS, deadlineMillis)
        .then(
          () => [],
          (error: unknown) => (error instanceof TimeoutError ? [point] : []),
        ),
    );
    return Promise.all(asked).then((hung) => void (this.hung = hung.flat()));
  }

  /** `locate`, which throws `TimeoutError` where a call on the path would hang. Nothing exists in an idle automount. */
  locate(path: string, options?: { followLast: boolean }): NativePath {
    const located = locate(this.roots, path, options);
    if (this.hung.length > 0 && liesUnder(this.hung, located)) throw new TimeoutError();
    return liesUnder(this.known?.idleAutomounts ?? [], located) ? '' : located;
  }
}

export function liesUnder(mountPoints: readonly string[], located: NativePath): boolean {
  return mountPoints.some((point) => isWithin(located.toString(), point));
}
