// Only declarations: the agent loads this file at every start. The values are checked in report.ts.
import { choiceFlag, durationFlag, listFlag, switchFlag, textFlag, valueFlag, type Flag } from '../config/flag.js';
import { parseChoice, parseInteger } from '../config/values.js';
import { FORMATS } from '../report/flags.js';

export const PROCESS_PARTS = ['threads', 'regions', 'numa', 'files', 'cmdline'] as const;
const LISTS = ['class', 'show', 'type'] as const;

const FILE = { placeholder: 'FILE' };

function commasFlag(name: string, help: string): Flag<readonly string[]> {
  return listFlag(name, help, String, { placeholder: 'A,B' });
}

export const reportFlags = {
  format: choiceFlag('format', "For people, in SysInfo's records, or as JSON.", FORMATS),
  classes: commasFlag('class', 'The classes of facts to give, or all. --list=class names them.'),
  names: commasFlag('show', 'Give only the entries and keywords with these names.'),
  types: commasFlag('type', 'Give only the devices of these types.'),
  list: valueFlag('list', 'List what one of those three flags can name.', (text) => parseChoice(text, LISTS), {
    placeholder: LISTS.join('|'),
  }),
  packageFiles: switchFlag('swfiles', "Add each package's files."),
  processParts: commasFlag('process-detail', `Add to each process: ${PROCESS_PARTS.join(', ')}.`),
  noSerials: switchFlag('noserial', 'Leave out serial numbers.'),
  separator: textFlag('repsep', 'The separator of fields, in the records read and written. Default: |', {
    placeholder: 'TEXT',
  }),
  file: textFlag(
    'infile',
    'Read this saved report, in records or JSON, instead of this host. - is standard input.',
    FILE,
  ),
  host: textFlag('host', "Fetch this host's report over SSP instead.", { placeholder: 'HOST' }),
  port: valueFlag('port', 'Its port. Default: 11967', (text) => parseInteger(text, 1, 65_535), { placeholder: 'N' }),
  username: textFlag('username', 'Log in to it as this user.', { placeholder: 'NAME' }),
  passwordFile: textFlag('password-file', "File that holds the user's password.", FILE),
  timeout: durationFlag('timeout', 'How long the fetch may take.', '2m'),
};

export const fromReportFlag = textFlag('from-report', "Print the metrics of this saved report, not this host's.", FILE);
