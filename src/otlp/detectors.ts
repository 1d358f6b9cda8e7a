// OTEL_NODE_RESOURCE_DETECTORS. These are all that the Node.js SDK has, and none of them asks a network service.
import type { Attributes } from '@opentelemetry/api';
import { processDetector } from '@opentelemetry/resources';
import type { Variables } from './variables.js';

const DETECTORS = ['env', 'host', 'os', 'process', 'serviceinstance'] as const;
export type Detector = (typeof DETECTORS)[number];

/** The SDK also has `process` by default. Here it would describe the agent, and change at each restart. */
const DEFAULT_DETECTORS: readonly Detector[] = ['env', 'host', 'os'];

export function readDetectors(variables: Variables): readonly Detector[] {
  const named = variables.readList('OTEL_NODE_RESOURCE_DETECTORS', [...DETECTORS, 'all', 'none']);
  if (named === undefined) return DEFAULT_DETECTORS;
  return DETECTORS.filter((detector) => named.includes('all') || (named.includes(detector) && !named.includes('none')));
}

/** Without its arguments, which may hold a password. */
export function describeOwnProcess(): Attributes {
  const entries = Object.entries(processDetector.detect().attributes ?? {});
  return Object.fromEntries(entries.filter(([key]) => key !== 'process.command_args')) as Attributes;
}
