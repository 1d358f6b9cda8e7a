import { TimeoutError } from '../../host/deadline.js';
import { DropFolders, entriesOf, type FolderPattern } from '../../files/drop-folders.js';
import { describeError } from '../../host/errors.js';
import type { FileState } from '../../files/user-file.js';
import type { Host } from '../../host/host.js';
import { TooLargeError } from '../../host/read.js';
import { errorMessage } from '../../text/quote.js';
import type { Problem } from './merge.js';
import { parseTextFile, type FileContent } from './parser.js';

export const MAX_FILES = 2000;
const MAX_TOTAL_BYTES = 64 * 2 ** 20;
/** Each holds a thread. More than one means that the mount hangs, not the file. */
const MAX_HUNG_FILES_PER_FOLDER = 2;

export interface TextFile {
  readonly path: string;
  readonly modifiedAtMillis: number;
  /** The same object for as long as the file is unchanged. */
  readonly content: FileContent;
}

interface Parsed {
  readonly version: string | undefined;
  readonly maxSamples: number;
  readonly outcome: FileContent | Error;
}

type FoundFile = FileState & { readonly path: string };
type OnError = (path: string, error: unknown) => void;

/** Reads the *.prom files of some folders, and parses only those that have changed. */
export class TextFileReader {
  private readonly folders = new DropFolders();
  private parsed = new Map<string, Parsed>();

  constructor(
    private readonly patterns: readonly FolderPattern[],
    private readonly limits: { readonly maxFileBytes: number; readonly maxSeries: number },
  ) {}

  async read(host: Host): Promise<{ files: TextFile[]; problems: Problem[] }> {
    const [files, problems]: [TextFile[], Problem[]] = [[], []];
    const onError: OnError = (path, error) => problems.push({ path, problem: describeError(error) });
    this.folders.deadlineMillis = host.deadlineMillis;
    const found = await this.find(onError);
    const known = this.parsed;
    this.parsed = new Map();
    const { maxFileBytes, maxSeries } = this.limits;
    // The error gauge takes one series, and each file's time one more.
    const left = { series: maxSeries - 1, bytes: Math.max(MAX_TOTAL_BYTES, maxFileBytes) };
    // The smallest first, so that a limit on all files together costs the largest.
    for (const file of found.toSorted((a, b) => a.sizeBytes - b.sizeBytes)) {
      try {
        if (file.sizeBytes > maxFileBytes) throw new TooLargeError(maxFileBytes);
        if (file.sizeBytes > left.bytes) throw new Error('the text files together are too large');
        const content = await this.contentOf(file, known.get(file.path), Math.max(0, left.series - 1), host);
        left.series -= content.sampleCount + 1;
        left.bytes -= file.sizeBytes;
        files.push({ path: file.path, modifiedAtMillis: file.modifiedAtMillis, content });
        if (content.problem !== undefined) problems.push({ path: file.path, problem: content.problem });
      } catch (error) {
        onError(file.path, error);
      }
    }
    const order = new Map(found.map(({ path }, index) => [path, index]));
    return { files: files.sort((a, b) => (order.get(a.path) ?? 0) - (order.get(b.path) ?? 0)), problems };
  }

  /** In the order of the flags, then of the names. */
  private async find(onError: OnError): Promise<FoundFile[]> {
    const folders = (await Promise.all(this.patterns.map((pattern) => this.folders.find(pattern, onError)))).flat();
    const taken = new Set<string>();
    const pathsByFolder = folders.map((folder) => {
      const paths = entriesOf(folder, /\.prom$/).filter((path) => !taken.has(path));
      if (paths.splice(MAX_FILES - taken.size).length > 0) {
        onError(folder.path, new Error(`more than ${MAX_FILES} text files; the rest are left out`));
      }
      for (const path of paths) taken.add(path);
      return paths;
    });
    return (await Promise.all(pathsByFolder.map((paths) => this.statInTurn(paths, onError)))).flat();
  }

  private async statInTurn(paths: readonly string[], onError: OnError): Promise<FoundFile[]> {
    const found: FoundFile[] = [];
    let hungFiles = 0;
    for (const path of paths) {
      try {
        found.push({ path, ...(await this.folders.stat(path)) });
      } catch (error) {
        onError(path, error);
        if (error instanceof TimeoutError && ++hungFiles === MAX_HUNG_FILES_PER_FOLDER) break;
      }
    }
    return found;
  }

  private async contentOf(
    file: FoundFile,
    known: Parsed | undefined,
    maxSamples: number,
    host: Host,
  ): Promise<FileContent> {
    const { path, version } = file;
    const isUnchanged = version !== undefined && known?.version === version;
    let parsed = known;
    // A file that was refused may fit now.
    if (parsed === undefined || !isUnchanged || (parsed.outcome instanceof Error && parsed.maxSamples < maxSamples)) {
      const text = await this.folders.read(path, this.limits.maxFileBytes);
      const outcome = await parseTextFile(text, maxSamples, () => host.pause()).catch(
        (error: unknown) => new Error(errorMessage(error)),
      );
      parsed = { version, maxSamples, outcome };
    }
    if (!(parsed.outcome instanceof Error) && parsed.outcome.sampleCount > maxSamples) {
      parsed = {
        version,
        maxSamples,
        outcome: new Error(`more than ${maxSamples} series; see --collector.max-series`),
      };
    }
    this.parsed.set(path, parsed);
    if (parsed.outcome instanceof Error) throw parsed.outcome;
    return parsed.outcome;
  }
}
