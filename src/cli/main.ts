import { unknownVariables } from '../config/environment.js';
import { configFileFlag, loadSettings } from '../config/load.js';
import type { Settings } from '../config/settings.js';
import { UsageError } from '../config/usage-error.js';
import { hasPendingCalls } from '../host/blocking-calls.js';
import { exitWithoutCleanup } from '../host/libc.js';
import { switchedOffFlags } from '../otlp/prepare.js';
import { errorMessage, escapeControls, quote } from '../text/quote.js';
import { suggestion } from '../text/spelling.js';
import { NAME, VERSION } from '../version.js';
import { commands, defaultCommand } from './commands.js';
import { createStderrLogger } from './create-agent.js';
import { agentFlags } from '../flags/all.js';
import { print } from './output.js';

const EXIT_FAILURE = 1;
const EXIT_USAGE = 2;

export async function main(): Promise<void> {
  // A closed pipe must not end the agent. `print` reports the errors that matter.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  // node_exporter ignores these. Node ends at the second, and at the first opens a debugger to every local user.
  for (const signal of ['SIGUSR1', 'SIGUSR2']) process.on(signal, () => undefined);
  // Node's own way out would wait for a hung mount, and leave a process that neither serves nor gets restarted.
  process.on('uncaughtException', (error: unknown) => {
    process.stderr.write(
      `${NAME}: internal error: ${(error instanceof Error && error.stack) || errorMessage(error)}\n`,
    );
    exit(EXIT_FAILURE);
  });
  let status = 0;
  try {
    await run(process.argv.slice(2));
  } catch (error) {
    // A warning comes a tick late, and may be what explains the error.
    await new Promise((resolve) => setImmediate(resolve));
    status = error instanceof UsageError ? EXIT_USAGE : EXIT_FAILURE;
    process.stderr.write(`${NAME}: ${escapeControls(errorMessage(error))}\n`);
  }
  exit(status);
}

async function run(args: readonly string[]): Promise<void> {
  const name = args[0]?.startsWith('-') === false ? args[0] : undefined;
  const command = name === undefined ? defaultCommand : commands.get(name);
  if (command === undefined) {
    throw new UsageError(
      `unknown command ${quote(name ?? '')}${suggestion(name ?? '', commands.keys()) || '; see --help'}`,
    );
  }
  if (args.includes('--version')) return print(`${NAME} ${VERSION} (Node.js ${process.version})\n`);
  if (args.some((argument) => ['--help', '--help-long', '-h'].includes(argument))) {
    const { commandHelp, generalHelp } = await import('./help.js');
    return print(name === undefined ? generalHelp({ long: args.includes('--help-long') }) : commandHelp(name, command));
  }
  const flagArgs = name === undefined ? args : args.slice(1);
  const environment = process.env;
  const load = (): Settings =>
    loadSettings({
      args: flagArgs,
      environment,
      flags: agentFlags,
      commandFlags: command.flags,
      ignored: switchedOffFlags(environment),
    });
  const settings = load();
  const logger = createStderrLogger(settings);
  process.removeAllListeners('warning').on('warning', ({ message }) => logger.warn(message));
  for (const unknown of unknownVariables(environment, [configFileFlag, ...agentFlags])) {
    logger.warn('unknown environment variable; it has no effect', unknown);
  }
  return command.run(settings, load);
}

/** `process.exit` joins the pool's threads, and so never returns while one is held by a hung mount or name server. */
function exit(status: number): void {
  if (hasPendingCalls() || process.getActiveResourcesInfo().some((kind) => /^(FSReq|GetAddrInfo)/.test(kind))) {
    exitWithoutCleanup(status);
    process.removeAllListeners('SIGTERM').kill(process.pid, 'SIGTERM');
  }
  process.exit(status);
}
