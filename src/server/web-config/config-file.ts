import { MAX_YAML_BYTES } from '../../config/yaml.js';
import { FollowedFiles } from '../../files/followed-files.js';
import { loadWebConfig, protectionsOf, type WebConfig } from './web-config.js';

/** The web config, kept up with its file and with the files that it names. Throws `UsageError`. */
export function followWebConfig(path: string): FollowedFiles<WebConfig> {
  return new FollowedFiles<WebConfig>((read, previous) => {
    const config = loadWebConfig(path, read);
    // A file that is being written is empty or cut short for a moment, and valid all the same.
    const kept = protectionsOf(config);
    const lost = previous && protectionsOf(previous).find((protection) => !kept.includes(protection));
    if (lost !== undefined) throw new Error(`${path}: switching off ${lost} takes a restart`);
    return config;
  }, MAX_YAML_BYTES);
}
