// What the rest of the agent sees of push.

/** How push is doing, for the status page. It holds no credentials. */
export interface PushStatus {
  readonly endpoint: string;
  readonly names: string;
  readonly lastSuccessMillis: number | undefined;
  /** Undefined again after a success. */
  readonly lastProblem: string | undefined;
  readonly sentPoints: number;
  readonly rejectedPoints: number;
  readonly droppedPoints: number;
  readonly queuedBytes: number;
}

export interface Push {
  start(): Promise<void>;
  /** Sends a last reading, within a deadline. */
  stop(): Promise<void>;
  status(): PushStatus;
}
