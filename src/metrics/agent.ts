import type { Settings } from '../config/settings.js';
import type { Machine } from '../host/machine.js';
import type { Logger } from '../log/logger.js';
import { Gatherer, type Collection, type GathererOptions, type GatherOptions } from './gatherer.js';
import { OwnMetrics } from './own-metrics.js';

/** What every output works from: one machine, its collectors, and the agent's metrics about itself. */
export class Agent {
  readonly machine: Machine;
  /** A reload replaces them. */
  settings: Settings;
  readonly logger: Logger;
  readonly gatherer: Gatherer;
  readonly own = new OwnMetrics();

  constructor(options: GathererOptions) {
    ({ machine: this.machine, settings: this.settings, logger: this.logger } = options);
    this.gatherer = new Gatherer(options, this.own.declared);
  }

  /** Everything that `/metrics` shows. */
  async scrape(options?: GatherOptions): Promise<Collection> {
    return this.withOwnMetrics(await this.gatherer.gather(options));
  }

  async withOwnMetrics(collection: Collection): Promise<Collection> {
    return { ...collection, families: (await this.own.families()).concat(collection.families) };
  }
}
