import type { Host } from '../../host/host.js';
import { attributes, type FactsOf } from '../parse/attributes.js';
import { decimal } from '../parse/values.js';

const poolAttributes = attributes({ availableBits: ['entropy_avail', decimal], sizeBits: ['poolsize', decimal] });

export function readEntropyPool(host: Host): FactsOf<typeof poolAttributes> {
  return poolAttributes.read(host, '/proc/sys/kernel/random');
}
