import { collectors } from '../collectors/index.js';
import type { Flag } from '../config/flag.js';
import { NAME } from '../version.js';
import { commands, defaultCommand, type Command } from './commands.js';
import { flagGroups } from '../flags/all.js';

const LINE_WIDTH = 100;
const TERM_WIDTH = 36;

/** `--name=VALUE`, or for a switch the spelling that changes its default. */
export function flagUsage({ name, kind, defaults, placeholder = 'VALUE' }: Flag): string {
  if (kind === 'switch') return defaults[0] === 'true' ? `--no-${name}` : `--${name}`;
  return `--${name}=${placeholder}${kind === 'value' ? '' : ' ...'}`;
}

function wrap(text: string, indent: number): string {
  const lines = text.match(new RegExp(`\\S.{0,${LINE_WIDTH - indent - 1}}(?= |$)|\\S+`, 'g')) ?? [];
  return lines.join(`\n${' '.repeat(indent)}`);
}

function row(term: string, text: string): string {
  const left = `  ${term}  `;
  return (
    (left.length > TERM_WIDTH ? `  ${term}\n${' '.repeat(TERM_WIDTH)}` : left.padEnd(TERM_WIDTH)) +
    wrap(text, TERM_WIDTH)
  );
}

function flagRows(flags: readonly Flag[]): string[] {
  return flags
    .filter(({ hidden }) => hidden !== true)
    .map((flag) => {
      if (flag.kind === 'switch') {
        return flag.defaults[0] === 'true'
          ? row(`--[no-]${flag.name}`, `${flag.help} On by default.`)
          : row(`--${flag.name}`, flag.help);
      }
      return row(
        flagUsage(flag),
        flag.defaults.length === 0 ? flag.help : `${flag.help} Default: ${flag.defaults.join(' ')}`,
      );
    });
}

function section(title: string, rows: readonly string[]): string {
  return rows.length === 0 ? '' : `${title}:\n${rows.join('\n')}\n\n`;
}

function collectorNames(optIn: boolean): string[] {
  const names = collectors.filter((collector) => collector.optIn === optIn).map(({ name }) => name);
  return names.length === 0 ? [] : [`  ${wrap(names.toSorted().join(' '), 2)}`];
}

/** The short form names the collectors; the long one adds what each reports, and its flags. */
export function generalHelp({ long }: { readonly long: boolean }): string {
  const commandRows = [
    row('(none)', defaultCommand.summary),
    ...[...commands].map(([name, { summary }]) => row(name, summary)),
  ];
  const collectorSections = long
    ? [section('Collectors', flagRows(collectors.flatMap(({ enabledFlag, flags }) => [enabledFlag, ...flags])))]
    : [
        section('Collectors that are on (--no-collector.NAME)', collectorNames(false)),
        section('Collectors that are off (--collector.NAME)', collectorNames(true)),
      ];
  return [
    `Usage: ${NAME} [COMMAND] [FLAGS]\n\nReads this host's system information for Prometheus and OTLP.\n\n`,
    section('Commands', commandRows),
    ...Object.entries(flagGroups).map(([title, flags]) => section(title, flagRows(flags))),
    ...collectorSections,
    `--help-long adds the collectors' flags, COMMAND --help a command's. --version gives the version.\n`,
    'Each flag is also a config key and a variable: --log.level is SYSINFO_EXPORTER_LOG_LEVEL.\n',
  ].join('');
}

export function commandHelp(name: string, { summary, flags = [] }: Command): string {
  const flagSection = section('Flags', flagRows(flags));
  return `Usage: ${NAME} ${name} [FLAGS]\n\n${summary}\n\n${flagSection}It also takes the flags of "${NAME} --help".\n`;
}
