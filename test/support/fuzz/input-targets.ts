// The parsers of what operators and peers write. Each gives its result, or refuses in one line.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { agentFlags } from '../../../src/flags/all.js';
import { collectors } from '../../../src/collectors/index.js';
import { loadSettings } from '../../../src/config/load.js';
import { compilePattern } from '../../../src/config/pattern.js';
import { blaming, UsageError } from '../../../src/config/usage-error.js';
import { readUserFile } from '../../../src/files/user-file.js';
import { parseHeadersFile } from '../../../src/otlp/transport/headers.js';
import { interpretHttp } from '../../../src/otlp/transport/reply.js';
import { renderExposition } from '../../../src/prometheus/exposition.js';
import { reportFamilies } from '../../../src/report/families.js';
import { parseReport } from '../../../src/report/parse.js';
import { loadWebConfig } from '../../../src/server/web-config/web-config.js';
import { parseSspAddress } from '../../../src/ssp/address.js';
import { parseStatus } from '../../../src/ssp/protocol.js';
import { parseServerConfig } from '../../../src/ssp/server-config.js';
import { lines } from '../tree.js';
import type { Target } from './target.js';
import { expositionProblems } from './verdict.js';

const CONFIG = lines(
  'log.level: warn',
  'collector:',
  '  timeout: 5s',
  '  max-series: 1000',
  "  diskstats.device-exclude: &skipped '^(loop|ram)\\d+$'",
  '  block_devices.device-exclude: *skipped',
  '  textfile: { directory: [/a, /b], max-file-size: 2MiB }',
  'site: { rack: B12 }',
);
const WEB_CONFIG = lines(
  'http_server_config:',
  '  headers: { X-Frame-Options: deny }',
  'basic_auth_users:',
  `  alice: $2y$10$${'a'.repeat(53)}`,
  'rate_limit: { interval: 1s, burst: 20 }',
);
const SSP_CONFIG = lines('Allow=127.0.0.1, 10.0.0.0/8 # near', 'Auth=host,user', 'Timeout=60', 'Port=11967');
const PATTERN = String.raw`(?i)^(?P<kind>sd|vd)[[:alpha:]]{1,2}\d*\.\Qa.b\E\pL\z`;

const MAX_REFUSAL_LENGTH = 2000;

function target(name: string, text: string, parse: (bytes: Buffer) => unknown): Target {
  const valid = Buffer.from(text, 'latin1');
  parse(valid);
  return {
    name,
    valid,
    async attempt({ bytes }) {
      try {
        parse(bytes);
        return { problems: [] };
      } catch (error) {
        if (!(error instanceof UsageError)) throw error;
        const isClear = error.message.length <= MAX_REFUSAL_LENGTH && !/\p{Cc}/u.test(error.message);
        return { problems: isClear ? [] : [`not one short line: ${JSON.stringify(error.message)}`] };
      }
    },
  };
}

function replyTarget(status: number, type: string, body: string): Target {
  return target(`a reply of ${status} in ${type}`, `Wed, 21 Oct 2037 07:28:00 GMT\n${body}`, (bytes) => {
    const end = bytes.indexOf('\n');
    const headers: Record<string, string> = { 'content-type': type, 'retry-after': bytes.toString('latin1', 0, end) };
    const outcome = interpretHttp({ status, header: (name) => headers[name], body: bytes.subarray(end + 1) });
    if (Object.values(outcome).some((value) => typeof value === 'number' && !(value >= 0))) throw new Error('no count');
  });
}

function reportTarget(file: string): Target {
  return {
    name: `the report ${file}`,
    valid: readFileSync(new URL(`../../report/samples/${file}`, import.meta.url)),
    async attempt({ bytes }) {
      const parsed = await parseReport(bytes.toString(), file).catch(() => undefined);
      const exposition = renderExposition(parsed === undefined ? [] : await reportFamilies(parsed), 'text');
      return {
        problems: [...expositionProblems(exposition), ...(exposition.match(/^[^#].* NaN$/gm) ?? [])],
        exposition,
      };
    },
  };
}

/** `folder` takes the files of the parsers that read one. */
export function inputTargets(folder: string): Target[] {
  const path = join(folder, 'input.yml');
  const fileTarget = (name: string, text: string, read: () => unknown) =>
    target(name, text, (bytes) => {
      writeFileSync(path, bytes);
      return read();
    });
  const flagTarget = (name: string, text: string, parse: (text: string) => unknown) =>
    target(name, text, (bytes) => blaming('--flag', () => parse(bytes.toString())));
  const flags = [...agentFlags, ...collectors.flatMap((collector) => collector.flags)];
  return [
    fileTarget('the config file', CONFIG, () =>
      loadSettings({ args: [`--config.file=${path}`], environment: {}, flags }),
    ),
    fileTarget('the web config', WEB_CONFIG, () => loadWebConfig(path, (file) => readFileSync(file, 'utf8'))),
    fileTarget('the headers file', lines('# push', 'Authorization: Basic YQ==', 'X-Scope: 12'), () =>
      blaming('--flag', () => parseHeadersFile(readUserFile(path, 65_536), path)),
    ),
    flagTarget('a pattern', PATTERN, (text) => compilePattern(text).test('sda1')),
    flagTarget('a pattern for re2js', String.raw`(?i)-jar (?P<jar>\S+)\.jar`, compilePattern),
    flagTarget('an SSP address', '[2001:db8::1]:11967', parseSspAddress),
    target('the SSP config', SSP_CONFIG, (bytes) => parseServerConfig(bytes.toString(), 'ssp.conf')),
    ...['saved-1.json', 'saved-1.txt', 'sysinfo.txt'].map(reportTarget),
    target('an SSP status', '200 ready', (bytes) => parseStatus(bytes.toString())),
    replyTarget(200, 'application/json', '{"partialSuccess":{"rejectedDataPoints":"3","errorMessage":"old"}}'),
    replyTarget(200, 'application/x-protobuf', '\x0a\x07\x08\x03\x12\x03old'),
    replyTarget(503, 'application/x-protobuf', '\x08\x0e\x12\x04busy'),
  ];
}
