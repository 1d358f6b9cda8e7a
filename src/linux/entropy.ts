import type { Host } from '../host/host.js';
import { attributes, type FactsOf } from './attributes.js';
import { decimal } from './values.js';

const poolAttributes = attributes({ availableBits: ['entropy_avail', decimal], sizeBits: ['poolsize', decimal] });

export function readEntropyPool(host: Host): FactsOf<typeof poolAttributes> {
  return poolAttributes.read(host, '/proc/sys/kernel/random');
}
