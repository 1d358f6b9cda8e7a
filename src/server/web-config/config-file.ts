import { MAX_YAML_BYTES } from '../../config/yaml.js';
import { WatchedFiles } from '../../files/watched-files.js';
import type { Logger } from '../../log/logger.js';
import { errorMessage } from '../../text/quote.js';
import { loadWebConfig, protectionsOf, type WebConfig } from './web-config.js';

/** The web config, kept up with its file and with the files that it names. */
export class WebConfigFile {
  /** The last one that was valid. */
  config: WebConfig;
  /** False while the files are broken. */
  isValid = true;
  private files = new WatchedFiles(MAX_YAML_BYTES);

  /** Throws `UsageError`. */
  constructor(
    private readonly path: string,
    private readonly logger: Logger,
  ) {
    this.config = this.load();
  }

  refresh(): void {
    if (!this.files.haveChanged()) return;
    try {
      const config = this.load();
      // A file that is being written is empty or cut short for a moment, and valid all the same.
      const kept = protectionsOf(config);
      const lost = protectionsOf(this.config).find((protection) => !kept.includes(protection));
      if (lost !== undefined) throw new Error(`${this.path}: switching off ${lost} takes a restart`);
      this.config = config;
      this.isValid = true;
      this.logger.info('web config reloaded', { file: this.path });
    } catch (error) {
      this.isValid = false;
      this.logger.error('web config is not valid; refusing requests until it is', { problem: errorMessage(error) });
    }
  }

  private load(): WebConfig {
    this.files = new WatchedFiles(MAX_YAML_BYTES);
    return loadWebConfig(this.path, (path) => this.files.read(path));
  }
}
