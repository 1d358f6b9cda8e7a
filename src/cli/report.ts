import type { Flag } from '../config/flag.js';
import { createMachine } from '../config/machine.js';
import type { Settings } from '../config/settings.js';
import { blaming, UsageError } from '../config/usage-error.js';
import { parseChoice } from '../config/values.js';
import { DEVICE_TYPES } from '../facts/device.js';
import { CLASS_NAMES, CLASS_SUMMARIES, commaList, DEFAULT_CLASSES, parseClassList } from '../report/classes.js';
import { gatherFindings } from '../report/gather/attention.js';
import { gatherReport, type FineDetail, type GatherContext } from '../report/gather/index.js';
import { COMMAND_LIMITS } from '../report/limits.js';
import type { ClassName, Report } from '../report/model.js';
import { attentionSection } from '../report/pretty/attention.js';
import { renderSections, type Row } from '../report/pretty/table.js';
import { impliedClasses, parseTypeList } from '../report/request.js';
import { listMembers, select } from '../report/select.js';
import { writeReport } from '../report/write.js';
import { formatSspAddress, parseSspAddress } from '../ssp/address.js';
import { fetchReportText } from '../ssp/client.js';
import { readLogin } from '../ssp/login.js';
import { quote } from '../text/quote.js';
import { createStderrLogger } from './create-agent.js';
import { loadReport, parseAndWarn, separatorOf } from './load-report.js';
import { print } from './output.js';
import { PROCESS_PARTS, reportFlags as flags } from './report-flags.js';

export async function report(settings: Settings): Promise<void> {
  const list = settings.get(flags.list);
  if (list === 'class') return printList('Classes', Object.entries(CLASS_SUMMARIES));
  if (list === 'type')
    return printList(
      'Types of device',
      DEVICE_TYPES.map((type) => [type]),
    );
  refuseConflicts(settings);

  const items = <Item>(flag: Flag<readonly string[]>, parse: (text: string) => Item[]): Item[] =>
    blaming(`--${flag.name}`, () => settings.get(flag).flatMap((text) => parse(text)));
  const [named, names, types] = [
    items(flags.classes, parseClassList),
    items(flags.names, commaList),
    items(flags.types, parseTypeList),
  ];
  const parts = items(flags.processParts, (text) => commaList(text).map((part) => parseChoice(part, PROCESS_PARTS)));
  const separator = separatorOf(settings);
  const packageFiles = settings.get(flags.packageFiles);
  const hints = { types, wantsPackageFiles: packageFiles, wantsProcessParts: parts.length > 0 };
  const classes =
    named.length > 0 ? named : impliedClasses(hints, settings.isGiven(flags.file) ? CLASS_NAMES : DEFAULT_CLASSES);

  const local = settings.isGiven(flags.file) || settings.isGiven(flags.host) ? undefined : localContext(settings);
  const detail: FineDetail = {
    packageFiles,
    threads: parts.includes('threads'),
    regions: parts.includes('regions'),
    numaNodes: parts.includes('numa'),
    openFiles: parts.includes('files'),
    commandLine: parts.includes('cmdline'),
  };
  const whole = await (local === undefined ? obtain(settings, classes) : gatherReport(local, classes, detail));
  const selected = select(whole, { classes, names, types, withSerials: !settings.get(flags.noSerials) });
  if (list === 'show') {
    return printList(
      'Names',
      listMembers(selected).map(({ className, name, label }) => [className, name, label]),
    );
  }
  if (names.length > 0 && listMembers(selected).length === 0) {
    throw new UsageError(`--show: nothing is named ${quote(names.join(','))} in these classes; see --list=show`);
  }
  const format = settings.get(flags.format);
  const text = writeReport(selected, format, { separator, isColoured: wantsColour() });
  // A saved or fetched report cannot say what is wrong now, and one that was narrowed answers another question.
  const isOverview = classes === DEFAULT_CLASSES || classes.length >= CLASS_NAMES.length;
  if (local !== undefined && format === 'pretty' && isOverview && names.length + types.length === 0) {
    return print(`${renderSections([attentionSection(await gatherFindings(local))], wantsColour())}\n${text}`);
  }
  await print(text === '' && format === 'pretty' ? 'Nothing to report.\n' : text);
}

function refuseConflicts(settings: Settings): void {
  const empty = [flags.file, flags.host].find((flag) => settings.isGiven(flag) && settings.get(flag) === undefined);
  if (empty !== undefined) throw new UsageError(`--${empty.name} is empty`);
  const hasHost = settings.isGiven(flags.host);
  if (hasHost && settings.isGiven(flags.file)) throw new UsageError('--infile and --host cannot be used together');
  const stray = [flags.port, flags.username, flags.passwordFile, flags.timeout].find((flag) => settings.isGiven(flag));
  if (stray !== undefined && !hasHost) throw new UsageError(`--${stray.name} needs --host`);
}

function localContext(settings: Settings): GatherContext {
  const logger = createStderrLogger(settings);
  return { machine: createMachine(settings, logger), settings, logger };
}

/** From the file or the other host that the flags name. */
async function obtain(settings: Settings, classes: readonly ClassName[]): Promise<Report> {
  const [file, host = ''] = [settings.get(flags.file), settings.get(flags.host)];
  if (file !== undefined) return (await loadReport(file, settings)).report;
  const given = blaming('--host', () => parseSspAddress(host));
  const address = { ...given, port: settings.get(flags.port) ?? given.port };
  const login = readLogin(settings.get(flags.username), settings.get(flags.passwordFile));
  const text = await fetchReportText({
    address,
    login,
    classes,
    timeoutMillis: settings.get(flags.timeout),
    limits: COMMAND_LIMITS,
  });
  // A host without printers answers a request for them with no records.
  return text === '' ? {} : (await parseAndWarn(text, formatSspAddress(address), settings)).report;
}

/** https://no-color.org */
function wantsColour(): boolean {
  return process.stdout.isTTY && (process.env.NO_COLOR ?? '') === '' && process.env.TERM !== 'dumb';
}

function printList(title: string, rows: readonly Row[]): Promise<void> {
  return print(renderSections([{ title, tables: [rows] }], wantsColour()));
}
