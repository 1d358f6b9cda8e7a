import { diskCalls } from '../host/disk-calls.js';
import { errorMessage } from '../text/quote.js';
import { fileStamp, namingFile, readUserFile, readUserFileInThread, statUserFile } from './user-file.js';

export type ReadFile = (path: string) => string;

interface Content {
  readonly text: string | Error;
  readonly version?: string;
  /** It was read at start, and cannot be read again. */
  readonly isPipe?: boolean;
}

/** A value made from some of the operator's files, and made again when one of them changes. */
export class FollowedFiles<Value> {
  /** The last one that was valid. It stays the same object until a file changes. */
  value: Value;
  /** Why the files, as they are now, give no value. */
  problem: string | undefined;
  private contents = new Map<string, Content>();
  private readonly call = diskCalls();

  /** `load` reads each file through its argument. `previous` is undefined at start, the one time that it may throw. */
  constructor(
    private readonly load: (read: ReadFile, previous?: Value) => Value,
    private readonly maxBytes: number,
  ) {
    this.value = this.loadFrom(new Map());
  }

  /** Looks on the event loop. True where a file has changed. */
  refreshNow(): boolean {
    return this.update(
      new Map([...this.contents].map(([path, known]) => [path, known.isPipe ? known : this.readNow(path)])),
    );
  }

  /** Looks on a thread and with a deadline, for files that may lie on a mount that hangs. Never rejects. */
  async refresh(): Promise<boolean> {
    const fresh = new Map<string, Content>();
    for (const [path, known] of this.contents) {
      const read = async (): Promise<Content> => {
        const { version } = await statUserFile(path);
        return version !== undefined && version === known.version ? known : readUserFileInThread(path, this.maxBytes);
      };
      fresh.set(
        path,
        known.isPipe ? known : await this.call(read).catch((error: unknown) => ({ text: namingFile(path, error) })),
      );
    }
    return this.update(fresh);
  }

  /** By content, because a rewrite within one tick of the kernel's clock leaves the size and the times as they were. */
  private update(fresh: Map<string, Content>): boolean {
    const hasChanged = [...fresh].some(([path, { text }]) => String(text) !== String(this.contents.get(path)?.text));
    this.contents = fresh;
    if (!hasChanged) return false;
    try {
      [this.value, this.problem] = [this.loadFrom(fresh, this.value), undefined];
    } catch (error) {
      this.problem = errorMessage(error);
    }
    return true;
  }

  /** From here on it follows the files that `load` asks for, even where reading one fails. */
  private loadFrom(known: ReadonlyMap<string, Content>, previous?: Value): Value {
    this.contents = new Map();
    return this.load((path) => {
      const content = known.get(path) ?? this.readNow(path, previous === undefined);
      this.contents.set(path, content);
      if (content.text instanceof Error) throw content.text;
      return content.text;
    }, previous);
  }

  private readNow(path: string, mayBePipe = false): Content {
    const isPipe = fileStamp(path) === undefined;
    if (isPipe && !mayBePipe) return { text: namingFile(path, new Error('not a regular file')) };
    try {
      return { text: readUserFile(path, this.maxBytes), isPipe };
    } catch (error) {
      return { text: error as Error };
    }
  }
}
