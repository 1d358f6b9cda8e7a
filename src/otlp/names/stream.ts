import type { Histogram } from '@opentelemetry/sdk-metrics';

export type Attributes = Readonly<Record<string, string | number>>;

export interface Point<Value = number> {
  readonly attributes: Attributes;
  readonly value: Value;
}

/** From when a total counts. */
export type Origin = 'boot' | 'agentStart' | 'unknown';

interface Description {
  readonly name: string;
  readonly unit: string;
  readonly description: string;
  readonly origin: Origin;
}

export interface NumberStream extends Description {
  /** A counter is a monotonic sum, a level a sum that also falls. */
  readonly kind: 'counter' | 'level' | 'gauge';
  readonly isInteger: boolean;
  readonly points: readonly Point[];
}

export interface HistogramStream extends Description {
  readonly kind: 'histogram';
  readonly points: readonly Point<Histogram>[];
}

/** One OTLP metric of one reading, before its points have times. */
export type Stream = NumberStream | HistogramStream;
