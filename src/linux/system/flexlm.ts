// FlexLM (FlexNet) licence files. No error quotes the file: in a damaged line, any word may be the key.
import { groupBy } from '../../facts/group-by.js';
import type { Licence } from '../../facts/licence.js';
import { DAY_SECONDS } from '../../text/units.js';
import { decimal } from '../parse/values.js';

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const MAX_NAME_LENGTH = 64;
const DEFAULT_SORT_ORDER = 100;
const SORT_WORDS = new Map<string | undefined, number>([
  ['first', 0],
  ['last', 255],
]);
const GRANT = /^(FEATURE|INCREMENT)(\s|$)/;
const ATTRIBUTE = /^(\w+=|(SUPERSEDE|BORROW|(TS|FLOAT)_OK|(HOST|USER)_BASED)\b)/;

interface Grant {
  readonly licence: Licence;
  readonly isIncrement: boolean;
  /** The features whose older lines this one replaces. */
  readonly supersedes: readonly string[];
  /** Lower ones are read first. */
  readonly sortOrder: number;
}

export interface LicenceFile {
  /** The host IDs of its SERVER lines. A file without any stands alone, under its own name. */
  readonly server: string;
  /** By the whole line, because a server counts a line that it meets twice only once. */
  readonly grants: ReadonlyMap<string, Grant>;
}

/** The grants that licence servers would honour. Each reads all of its files as one. */
export function honouredLicences(files: readonly LicenceFile[]): Licence[] {
  return [...groupBy(files, ({ server }) => server).values()]
    .flatMap((own) => honoured([...new Map(own.flatMap(({ grants }) => [...grants])).values()]))
    .map(({ licence }) => licence);
}

/** Throws an error that starts with `fileName` and the line. */
export function parseLicenceFile(text: string, fileName: string): LicenceFile {
  const hostIds = new Set<string>();
  const grants = new Map<string, Grant>();
  for (const { line, number, isCutOff } of joinContinuations(text)) {
    const refuse = (cause: string): never => {
      throw new Error(`${fileName}:${number}: ${cause}`);
    };
    if (/^[^\P{Cc}\t].*(FEATURE|INCREMENT)\s/u.test(line)) refuse('a control character hides the keyword');
    const hostId = /^SERVER\s+\S+\s+(\S+)/.exec(line)?.[1];
    if (hostId !== undefined) hostIds.add(hostId.toLowerCase());
    // Servers pass over what they do not know, and vendors rely on that for the text of their mail.
    if (!GRANT.test(line)) continue;
    if (isCutOff) refuse('the file ends in the middle of a continued line');
    if (line.split('"').length % 2 === 0) refuse('a quotation mark is not closed');
    const words = line.match(/(?:"[^"]*"|[^\s"]+)+/g) ?? [];
    grants.set(words.join(' '), parseGrant(words, refuse));
  }
  if (grants.size === 0) throw new Error(`${fileName}: no FEATURE or INCREMENT line`);
  return { server: [...hostIds].sort().join() || fileName, grants };
}

function* joinContinuations(text: string): Generator<{ line: string; number: number; isCutOff: boolean }> {
  const lines = text.trimEnd().split('\n');
  let parts: string[] = [];
  let quotationMarks = 0;
  for (const [index, untrimmed] of lines.entries()) {
    const part = untrimmed.trim();
    const hasBackslash = part.endsWith('\\') && !(parts.length === 0 && part.startsWith('#'));
    parts.push(hasBackslash ? part.slice(0, -1).trimEnd() : part);
    quotationMarks += part.split('"').length - 1;
    const next = lines[index + 1]?.trim();
    if (next !== undefined && (hasBackslash || goesOnWith(next, parts[0] ?? '', quotationMarks % 2 === 1))) continue;
    yield { line: parts.join(' '), number: index + 2 - parts.length, isCutOff: hasBackslash };
    [parts, quotationMarks] = [[], 0];
  }
}

/** Since version 7, a grant needs no backslash to go on in the next line. */
function goesOnWith(next: string, first: string, isQuoteOpen: boolean): boolean {
  if (!GRANT.test(first) || GRANT.test(next)) return false;
  return isQuoteOpen ? next !== '' : ATTRIBUTE.test(next);
}

function parseGrant(words: readonly string[], refuse: (cause: string) => never): Grant {
  const [keyword, feature = '', vendor = '', version = '', expiry = '', count, ...rest] = words;
  if (count === undefined) return refuse('expected a feature, vendor, version, expiry date and number of seats');
  if ([feature, vendor, version].some((word) => word.length > MAX_NAME_LENGTH || /[^!-~]|=/.test(word))) {
    refuse(`the feature, vendor and version must be names of up to ${MAX_NAME_LENGTH} ASCII characters`);
  }
  if (!/^(\d{1,10}|uncounted)$/i.test(count)) refuse('the number of seats is neither a whole number nor "uncounted"');
  const lastDay = /^permanent$/i.test(expiry) ? Infinity : parseDate(expiry);
  if (lastDay === undefined) return refuse('the expiry date is neither a date such as 31-dec-2030 nor "permanent"');
  const attribute = (name: string): string | undefined =>
    rest
      .find((word) => word === name || word.startsWith(`${name}=`))
      ?.slice(name.length + 1)
      .replaceAll('"', '');
  const date = (name: string): number | undefined => [parseDate(attribute(name) ?? '')].find(Number.isFinite);
  const hostId = attribute('HOSTID');
  const superseded = attribute('SUPERSEDE');
  return {
    sortOrder: SORT_WORDS.get(attribute('sort')) ?? decimal(attribute('sort')) ?? DEFAULT_SORT_ORDER,
    isIncrement: keyword === 'INCREMENT',
    supersedes: superseded === '' ? [feature] : (superseded?.split(/\s+/) ?? []),
    licence: {
      feature,
      vendor,
      version,
      seats: Number(count) || Infinity,
      isNodeLocked: hostId !== undefined && !/^(ANY|DEMO)$/i.test(hostId),
      issuer: attribute('ISSUER'),
      hostId,
      serial: attribute('SN'),
      issuedAtSeconds: date('ISSUED'),
      startsAtSeconds: date('START'),
      expiresAtSeconds: lastDay + DAY_SECONDS,
    },
  };
}

/** The start of a day such as 7-may-2030, in UTC. The years 0 and 1900 mean never. */
function parseDate(text: string): number | undefined {
  const [, day, monthName = '', year] = /^(\d\d?)-([a-z]{3})-(\d{4}|0{1,3})$/.exec(text.toLowerCase()) ?? [];
  const month = MONTHS.indexOf(monthName);
  if (month < 0) return undefined;
  if (Number(year) === 0 || year === '1900') return Infinity;
  const date = new Date(Date.UTC(Number(year), month, Number(day)));
  return date.getUTCMonth() === month ? date.getTime() / 1000 : undefined;
}

/** INCREMENT lines add up. Of a feature's counted FEATURE lines one holds: by `sort=`, version, date, then place. */
function honoured(grants: readonly Grant[]): Grant[] {
  const keyOf = ({ licence }: Grant, feature = licence.feature): string => `${licence.vendor ?? ''} ${feature}`;
  const issued = ({ licence }: Grant): number => licence.issuedAtSeconds ?? licence.startsAtSeconds ?? 0;
  const version = ({ licence }: Grant): number => decimal(licence.version) ?? 0;

  const supersededBefore = new Map<string, number>();
  for (const grant of grants) {
    for (const key of grant.supersedes.map((feature) => keyOf(grant, feature))) {
      supersededBefore.set(key, Math.max(supersededBefore.get(key) ?? 0, issued(grant)));
    }
  }
  const current = grants.filter((grant) => issued(grant) >= (supersededBefore.get(keyOf(grant)) ?? 0));
  const rivals = current
    .filter(({ isIncrement, licence }) => !isIncrement && licence.seats !== Infinity)
    .sort((a, b) => a.sortOrder - b.sortOrder || version(b) - version(a) || issued(b) - issued(a));
  const ignored = new Set([...groupBy(rivals, (grant) => keyOf(grant)).values()].flatMap((lines) => lines.slice(1)));
  return current.filter((grant) => !ignored.has(grant));
}
