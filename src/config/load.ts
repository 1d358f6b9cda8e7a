import { parseArguments } from './arguments.js';
import { parseConfigFile } from './config-file.js';
import { parseEnvironment, type Environment } from './environment.js';
import { textFlag, type Flag } from './flag.js';
import { Settings, type Occurrence } from './settings.js';
import { readYamlFile } from './yaml.js';

export const configFileFlag = textFlag('config.file', 'YAML file of settings. Its keys are the names of these flags.', {
  placeholder: 'FILE',
});

export interface SettingsSources {
  readonly args: readonly string[];
  readonly environment: Environment;
  readonly flags: readonly Flag[];
  /** Flags of one command, which neither the environment nor the config file can set. */
  readonly commandFlags?: readonly Flag[];
  /** Accepted with any value, and left at their defaults. */
  readonly ignored?: readonly Flag[];
}

/** A flag wins over the environment, and the environment over the config file. Throws `UsageError`. */
export function loadSettings({ args, environment, flags, commandFlags = [], ignored = [] }: SettingsSources): Settings {
  const heeded = (source: readonly Occurrence[]): Occurrence[] => source.filter(({ flag }) => !ignored.includes(flag));
  const fromArguments = heeded(parseArguments(args, [configFileFlag, ...flags, ...commandFlags]));
  const fromEnvironment = heeded(parseEnvironment(environment, [configFileFlag, ...flags]));
  const settings = new Settings(fromArguments, fromEnvironment);
  const path = settings.get(configFileFlag);
  if (path === undefined) return settings;
  return new Settings(fromArguments, fromEnvironment, heeded(parseConfigFile(readYamlFile(path), flags)));
}
