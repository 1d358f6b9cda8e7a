import { chown } from 'node:fs/promises';
import { integerFlag } from '../config/flag.js';
import type { Settings } from '../config/settings.js';
import { UsageError } from '../config/usage-error.js';
import { describeError } from '../host/errors.js';
import { spoolDirectoryFlag } from '../otlp/flags.js';

const SAME_GROUP = -1;

export const ownerFlag = integerFlag('owner', 'The number of the user that the agent runs as.', 65_534, {
  max: 2 ** 32 - 2,
});

export async function chownSpool(settings: Settings): Promise<void> {
  const directory = settings.get(spoolDirectoryFlag);
  if (directory === undefined) throw new UsageError(`chown-spool needs --${spoolDirectoryFlag.name}`);
  await chown(directory, settings.get(ownerFlag), SAME_GROUP).catch((error: unknown) => {
    throw new Error(`${directory}: ${describeError(error)}`, { cause: error });
  });
}
