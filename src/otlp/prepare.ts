import type { Environment } from '../config/environment.js';
import { UsageError } from '../config/usage-error.js';
import type { Agent } from '../metrics/agent.js';
import type { Metric } from '../metrics/metric.js';

/** How push is doing, for the status page. It holds no credentials. */
export interface PushStatus {
  readonly endpoint: string;
  readonly names: string;
  readonly lastSuccessMillis: number | undefined;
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

export const pushMetrics: readonly Metric[] = [];

/** Checks the settings for push. Undefined where no endpoint is configured. */
export function preparePush(_agent: Agent, environment: Environment): Promise<Push | undefined> {
  if (environment.OTEL_EXPORTER_OTLP_ENDPOINT !== undefined) throw new UsageError('OTLP push is not built yet');
  return Promise.resolve(undefined);
}
