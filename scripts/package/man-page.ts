// sysinfo-exporter(1), from the declarations.
import { commands, defaultCommand } from '../../src/cli/commands.js';
import { flagUsage } from '../../src/cli/help.js';
import { collectors } from '../../src/collectors/index.js';
import type { Flag } from '../../src/config/flag.js';
import { flagGroups } from '../../src/flags/all.js';
import { NAME, VERSION } from '../../src/version.js';

/** As text, whatever roff would make of it. */
function roff(text: string): string {
  const escaped = text.replaceAll('\\', '\\e').replaceAll('-', '\\-').replaceAll("'", '\\(aq').replaceAll('^', '\\(ha');
  // A long pattern may break after any of its alternatives.
  return `\\&${escaped.replaceAll('|', '|\\:')}`;
}

function entry(term: string, text: string): string {
  return `.TP\n\\fB${roff(term)}\\fR\n${roff(text)}`;
}

function flagEntries(flags: readonly Flag[]): string[] {
  return flags
    .filter(({ hidden }) => hidden !== true)
    .map((flag) => {
      if (flag.kind === 'switch' && flag.defaults[0] === 'true')
        return entry(`--[no-]${flag.name}`, `${flag.help} On by default.`);
      const hasDefault = flag.kind !== 'switch' && flag.defaults.length > 0;
      return entry(flagUsage(flag), hasDefault ? `${flag.help} Default: ${flag.defaults.join(' ')}` : flag.help);
    });
}

export function manPage(): string {
  const flagSections = {
    ...flagGroups,
    Collectors: collectors.flatMap(({ enabledFlag, flags }) => [enabledFlag, ...flags]),
    ...Object.fromEntries([...commands].map(([name, { flags = [] }]) => [`The ${name} command`, flags])),
  };
  return [
    `.TH ${NAME.toUpperCase()} 1 "" "${NAME} ${VERSION}"\n.nh\n.ad l`,
    `.SH NAME\n${roff(`${NAME} - host metrics for Prometheus and OTLP`)}`,
    `.SH SYNOPSIS\n\\fB${NAME}\\fR [\\fICOMMAND\\fR] [\\fIFLAGS\\fR]`,
    '.SH DESCRIPTION',
    roff(
      "It reads this host's system information, serves it to Prometheus under node_exporter's names, and pushes it over OTLP.",
    ),
    roff('Each flag is also a key of the config file and a variable: --log.level is SYSINFO_EXPORTER_LOG_LEVEL.'),
    roff('A flag wins over the variable, and the variable over the file.'),
    '.SH COMMANDS',
    entry('(none)', defaultCommand.summary),
    ...[...commands].map(([name, { summary }]) => entry(name, summary)),
    '.SH FLAGS',
    ...Object.entries(flagSections).flatMap(([title, flags]) =>
      flags.length === 0 ? [] : [`.SS ${title}`, ...flagEntries(flags)],
    ),
    '.SH SIGNALS',
    entry('SIGHUP', 'Read the config files again. A bad file leaves the settings as they were.'),
    entry('SIGTERM, SIGINT', 'Push a last reading, and stop.'),
    '.SH FILES',
    entry(`/etc/${NAME}/config.yml`, "The service's settings."),
    entry(`/etc/default/${NAME}`, "The service's environment, if it exists. ARGS holds flags."),
    entry(`/var/lib/${NAME}-textfile`, 'The service adds the metrics in each .prom file here to its own.'),
    entry(`/var/lib/${NAME}`, 'Readings that wait to be pushed.'),
    '.SH EXIT STATUS',
    '0; 2 for bad usage or configuration; 1 for any other failure.\n',
  ].join('\n');
}
