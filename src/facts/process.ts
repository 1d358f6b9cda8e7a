/** What the scheduler knows of a process, or of one of its threads. */
export interface Task {
  /** Time that its first thread waited for block I/O. It is 0 unless the kernel's delay accounting is on. */
  readonly ioWaitTicks?: number;
  /** A thread's own ID, for a thread. */
  readonly pid: number;
  readonly parentPid: number;
  /** The command name, which the kernel cuts to 15 bytes and the task may change. */
  readonly name: string;
  /** One letter: R running, S sleeping, D in uninterruptible wait, Z zombie, T or t stopped, I idle, and others. */
  readonly state: string;
  readonly isKernelThread: boolean;
  readonly minorFaults: number;
  readonly majorFaults: number;
  readonly userTicks: number;
  readonly systemTicks: number;
  readonly priority: number;
  readonly nice: number;
  readonly threadCount: number;
  /** Since boot. With the PID, it tells a task from an earlier one of the same number. */
  readonly startTicks: number;
  readonly virtualBytes: number;
  readonly residentBytes: number;
  /** The CPU that it last ran on. */
  readonly cpu: number | undefined;
}

export interface ThreadDetails {
  readonly id: number;
  readonly name: string;
  readonly state: string;
  readonly userSeconds: number;
  readonly systemSeconds: number;
  readonly cpu: number | undefined;
}

export interface MemoryRegion {
  /** Hexadecimal, because an address does not fit a double. */
  readonly startAddress: string;
  readonly sizeBytes: number;
  /** Such as `r-xp`. */
  readonly permissions: string;
  readonly offsetBytes: number;
  /** A file, or a name such as `[heap]`. Undefined for anonymous memory. */
  readonly path: string | undefined;
}

/** A process's pages on one NUMA node. A huge page counts once in `pages`. */
export interface NodePages {
  readonly node: number;
  readonly pages: number;
  readonly sizeBytes: number | undefined;
}

export interface OpenFile {
  readonly descriptor: number;
  /** A path, or a description such as `socket:[4711]`. */
  readonly target: string;
  /** Where the next read or write goes. */
  readonly offsetBytes?: number;
}

/** The parts of `ProcessDetails` that are read only when asked for. */
export interface ProcessRequest {
  readonly threads?: boolean;
  readonly regions?: boolean;
  readonly numaNodes?: boolean;
  readonly openFiles?: boolean;
  /** Command lines can hold secrets: never let another request imply this one. */
  readonly commandLine?: boolean;
}

/** An optional part is undefined where it was not asked for or may not be read. */
export interface ProcessDetails {
  readonly pid: number;
  readonly parentPid: number;
  readonly name: string;
  readonly state: string;
  readonly isKernelThread: boolean;
  /** The effective user. */
  readonly userId: number | undefined;
  readonly userName: string | undefined;
  readonly executable: string | undefined;
  readonly priority: number;
  readonly nice: number;
  readonly threadCount: number;
  /** Unix time. */
  readonly startTimeSeconds: number | undefined;
  readonly userSeconds: number;
  readonly systemSeconds: number;
  readonly minorFaults: number;
  readonly majorFaults: number;
  readonly virtualBytes: number;
  readonly residentBytes: number;
  readonly swappedBytes: number | undefined;
  readonly readBytes: number | undefined;
  readonly writtenBytes: number | undefined;
  readonly openDescriptors: number | undefined;
  readonly descriptorLimit: number | undefined;
  readonly threads?: readonly ThreadDetails[];
  readonly regions?: readonly MemoryRegion[];
  readonly numaNodes?: readonly NodePages[];
  readonly openFiles?: readonly OpenFile[];
  readonly commandLine?: readonly string[];
}
