import type { MetricProducer } from '@opentelemetry/sdk-metrics';
import { namesFlag, temporalityFlag } from '../otlp/flags.js';
import { createProducer } from '../otlp/producer.js';
import { agentOf } from './context.js';
import type { ProducerOptions } from './options.js';

export function createMetricProducer({ names, temporality, ...options }: ProducerOptions): MetricProducer {
  const chosen = {
    ...(names && { [namesFlag.name]: names }),
    ...(temporality && { [temporalityFlag.name]: temporality }),
  };
  const agent = agentOf({ ...options, settings: { ...options.settings, ...chosen } });
  return createProducer(agent, agent.settings.get(namesFlag), agent.settings.get(temporalityFlag));
}
