import { describe, expect, test } from 'vitest';
import {
  choiceFlag,
  durationFlag,
  listFlag,
  mapFlag,
  patternFlag,
  switchFlag,
  textFlag,
} from '../../src/config/flag.js';
import { unknownVariables } from '../../src/config/environment.js';
import { loadSettings } from '../../src/config/load.js';
import { UsageError } from '../../src/config/usage-error.js';
import { ALIAS_BOMB } from '../support/alias-bomb.js';
import { lines, tempFile } from '../support/fake-host.js';

const level = choiceFlag('log.level', '', ['info', 'debug', 'warn']);
const timeout = durationFlag('collector.timeout', '', '8s');
const cpu = switchFlag('collector.cpu', '', true);
const cpuInfo = switchFlag('collector.cpu.info', '');
const bugs = patternFlag('collector.cpu.info.bugs-include', '', '', { aliases: ['collector.cpu.bugs'] });
const addresses = listFlag('web.listen-address', '', String, { defaults: [':9100'] });
const expected = mapFlag('expect', '', String);
const note = textFlag('note', '');
const flags = [level, timeout, cpu, cpuInfo, bugs, addresses, expected, note];

function load({ args = [] as string[], environment = {}, yaml = undefined as string | Buffer | undefined }) {
  const fileArgs = yaml === undefined ? [] : ['--config.file', tempFile(yaml, 'c.yml')];
  return loadSettings({ args: [...fileArgs, ...args], environment, flags });
}

function refusal(sources: Parameters<typeof load>[0]): string {
  try {
    load(sources);
  } catch (error) {
    expect(error).toBeInstanceOf(UsageError);
    return (error as Error).message.replace(/^\S*c\.yml/, 'c.yml');
  }
  return 'accepted';
}

test('a flag wins over the environment, that over the file, and that over the default', () => {
  const yaml = lines('log.level: warn', 'note: file', 'collector.timeout: 1m30s');
  const environment = {
    SYSINFO_EXPORTER_LOG_LEVEL: 'info',
    SYSINFO_EXPORTER_NOTE: 'environment',
    SYSINFO_EXPORTER_PORT: 'x',
  };
  const settings = load({ args: ['--log.level', 'debug'], environment, yaml });
  expect([level, note, timeout, addresses].map((flag) => settings.get<unknown>(flag))).toEqual([
    'debug',
    'environment',
    90_000,
    [':9100'],
  ]);
  expect([settings.isGiven(timeout), settings.isGiven(addresses)]).toEqual([true, false]);
});

test('switches, lists, maps and aliases on the command line', () => {
  const settings = load({
    args: [
      '--no-collector.cpu',
      '--collector.cpu.info=true',
      '--web.listen-address=:1',
      '--web.listen-address',
      ':2',
      '--expect=a=b=c',
      '--collector.cpu.bugs=x',
    ],
  });
  expect([settings.get(cpu), settings.get(cpuInfo), settings.get(addresses), settings.get(bugs)]).toEqual([
    false,
    true,
    [':1', ':2'],
    expect.objectContaining({ source: 'x' }),
  ]);
  expect(settings.get(expected)).toEqual(new Map([['a', 'b=c']]));
});

test.each([
  [['--log.levle=info'], 'unknown flag --log.levle; did you mean --log.level?'],
  [['--no-collector.cpux'], 'unknown flag --no-collector.cpux; did you mean --no-collector.cpu?'],
  [['--log.level=degub'], '--log.level: expected one of info, debug, warn, got "degub"; did you mean debug?'],
  [['--log.level'], '--log.level needs a value'],
  [['--note', '--collector.cpu'], '--note needs a value'],
  [['--collector.timeout=5'], '--collector.timeout: expected a duration such as 500ms, 10s or 1m30s, got "5"'],
  [['--collector.timeout=900h'], '--collector.timeout: expected a duration from 1ms to 24d, got "900h"'],
  [['--collector.cpu.bugs=(a'], '--collector.cpu.bugs: bad pattern "(a": missing closing )'],
  [['--no-collector.cpu=true'], '--no-collector.cpu takes no value'],
  [['--expect=secret'], '--expect: expected key=value'],
  [['stray'], 'unexpected argument "stray"; see --help'],
])('%j is refused', (args, message) => {
  expect(refusal({ args })).toBe(message);
});

test('a bad variable is named', () => {
  expect(refusal({ environment: { SYSINFO_EXPORTER_COLLECTOR_CPU: 'maybe' } })).toBe(
    'SYSINFO_EXPORTER_COLLECTOR_CPU: expected true or false, got "maybe"',
  );
});

test('a misspelt variable is found, and those of a Kubernetes Service are not', () => {
  const names = ['LOG_LEVLE', 'LOG_LEVEL', 'PORT', 'PORT_9100_TCP_ADDR', 'SERVICE_HOST', 'SERVICE_PORT_METRICS'];
  const environment = Object.fromEntries(names.map((name) => [`SYSINFO_EXPORTER_${name}`, 'x']));
  expect(unknownVariables({ ...environment, HOME: '/' }, flags)).toEqual([
    { variable: 'SYSINFO_EXPORTER_LOG_LEVLE', nearest: 'SYSINFO_EXPORTER_LOG_LEVEL' },
  ]);
});

test.each(['^(?i:veth).*', 'a|(?i)b', '(?U)a+'])('the flags in %s are accepted, as in Go', (pattern) => {
  expect(refusal({ args: [`--collector.cpu.bugs=${pattern}`] })).toBe('accepted');
});

describe('the config file', () => {
  test('takes an empty list for an empty value, not for the default', () => {
    expect(load({ yaml: lines('web.listen-address: []') }).get(addresses)).toEqual(['']);
  });

  const yaml = lines(
    'collector:',
    '  cpu:',
    '    enabled: no',
    '    info: { enabled: true, bugs-include: mds }',
    'web: { listen-address: [":1", ":2"] }',
    'note: Zürich',
    'expect:',
    '  vm.swappiness: 010',
    '  net: { ipv4.ip_forward: 1.10 }',
  );

  test.each([
    ['UTF-8', Buffer.from(yaml)],
    ['UTF-16 with CRLF', Buffer.from(`\ufeff${yaml.replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['Latin-1', Buffer.from(yaml, 'latin1')],
  ])('nests at any dot, and keeps values as typed, in %s', (_, bytes) => {
    const settings = load({ yaml: bytes });
    expect([cpu, cpuInfo, bugs, addresses, note].map((flag) => settings.get<unknown>(flag))).toEqual([
      false,
      true,
      expect.objectContaining({ source: 'mds' }),
      [':1', ':2'],
      'Zürich',
    ]);
    expect(Object.fromEntries(settings.get(expected))).toEqual({
      'vm.swappiness': '010',
      'net.ipv4.ip_forward': '1.10',
    });
  });

  test('may be empty, and may use anchors and merges', () => {
    expect(load({ yaml: '# nothing\n' }).get(level)).toBe('info');
    const settings = load({ yaml: lines('expect:', '  a: &base { x: 1, y: 2 }', '  b: { <<: *base, y: 3 }') });
    expect(Object.fromEntries(settings.get(expected))).toEqual({ 'a.x': '1', 'a.y': '2', 'b.x': '1', 'b.y': '3' });
  });

  test.each([
    ['a misspelt key', lines('log:', '  levle: info'), 'c.yml:2: unknown key "log.levle"; did you mean log.level?'],
    [
      'a misspelt section',
      lines('colector:', '  cpu: true'),
      'c.yml:1: unknown key "colector"; did you mean collector?',
    ],
    ['a bad value', lines('', 'collector.cpu: 2'), 'c.yml:2: collector.cpu: expected true or false, got "2"'],
    ['a list for one value', lines('note: [a]'), 'c.yml:1: note must be a single value, not a list'],
    ['a repeated key', lines('note: a', 'note: b'), 'c.yml:2: the key "note" is given twice'],
    ['a tab', lines('log:', '\tlevel: info'), /^c\.yml:2: not valid YAML: Tabs/],
    ['a no-break space after a key', lines('note:\u00a0a', 'log:'), /^c\.yml:1: .*; line 1 has a no-break space/],
    ['a no-break space after a dash', lines('note:', '  - a', '  -\u00a0b'), /; line 3 has a no-break space/],
    ['no-break spaces as indentation', lines('log:', '\u00a0level: info'), /^c\.yml:2: the indentation has a no-break/],
    ['two documents', lines('note: a', '---', 'note: b'), 'c.yml:2: not valid YAML: only one document is allowed'],
    ['no mapping', 'words', 'c.yml:1: the config file must be a mapping of keys to values'],
    ['an alias bomb', ALIAS_BOMB, /more than 50000 values$/],
    ['an alias of itself', lines('note: &a [*a]'), /nested deeper than 32 levels$/],
    ['deep brackets', '['.repeat(500_000), 'c.yml: nested deeper than 32 levels'],
    ['deep dashes', '- '.repeat(400_000), 'c.yml: nested deeper than 32 levels'],
    ['too many bytes', `#${'x'.repeat(2 ** 20)}`, 'c.yml: larger than the limit of 1048576 bytes'],
  ])('is refused for %s', (_, text, message) => {
    expect(refusal({ yaml: text })).toMatch(message);
  });
});
