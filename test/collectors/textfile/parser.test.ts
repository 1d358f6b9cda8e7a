import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { MAX_LINE_LENGTH } from '../../../src/collectors/textfile/lines.js';
import { mergeFiles } from '../../../src/collectors/textfile/merge.js';
import { parseTextFile } from '../../../src/collectors/textfile/parser.js';
import { gauge } from '../../../src/metrics/metric.js';
import { renderExposition } from '../../../src/prometheus/exposition.js';
import { parseExposition, seriesIn } from '../../support/exposition.js';
import { lines } from '../../support/fake-host.js';

const parse = (text: string) => parseTextFile(text, 100, () => undefined);

async function exposed(text: string): Promise<string> {
  const { families } = mergeFiles([{ path: 'a.prom', content: await parse(text) }], gauge('error', ''));
  return renderExposition(families, 'text');
}

describe('a valid line', () => {
  it.each([
    ['a 1', { a: 1 }],
    [' \ta:b\t-1.5e3 ', { 'a:b': -1500 }],
    ['a{} .5', { a: 0.5 }],
    ['a { x = "1" , y="}, #" , }+2.', { 'a{x="1",y="}, #"}': 2 }],
    [String.raw`a{x="C:\\new\n\"q\""} 1`, { 'a{x="C:\\new\n"q""}': 1 }],
    ['a{constructor="é"} 18446744073709551615', { 'a{constructor="é"}': 2 ** 64 }],
    ['a +Inf\nb -infinity\nc nan', { a: Infinity, b: -Infinity, c: NaN }],
    ['# a comment\n#HELPER a\n# HELP\n# TYPE b gauge\n\na 1\n# EOF', { a: 1 }],
  ])('%j', async (text, series) => {
    expect(seriesIn(await exposed(`${text}\n`))).toEqual(series);
  });

  it('keeps its help and type', async () => {
    const text = lines(String.raw`# HELP a Two\nlines in C:\dir`, '# TYPE a COUNTER', 'a 1');
    expect(await exposed(text)).toBe(lines(String.raw`# HELP a Two\nlines in C:\\dir`, '# TYPE a counter', 'a 1'));
  });
});

it.each([
  ['a 1\nb 12', 'line 2: no line break at the end'],
  ['a 1 1700000000000\n', 'line 1: a timestamp'],
  ['a 1 # note\n', '"#" after the value'],
  ['a\n', 'expected a number'],
  ['a 1,5\n', 'expected a number such as 1234.5, got "1,5"'],
  ['a 0x10\n', 'expected a number'],
  ['a 1e999\n', 'expected a number'],
  ['1a 1\n', "expected a metric's name"],
  ['a-b 1\n', "expected a metric's name"],
  ['a{x=1} 1\n', 'expected label="value"'],
  ['a{x="1" y="2"} 1\n', 'expected label="value"'],
  ['a{x="1\n"} 1\n', 'expected label="value"'],
  ['a{x="1",x="2"} 1\n', 'given twice'],
  ['a{__name__="b"} 1\n', 'reserved'],
  ['a{x="C:\\dir"} 1\n', 'is not doubled'],
  ['a 1\n\0\0\0\n', 'line 2: a zero byte'],
  ['# TYPE a guage\n', 'did you mean gauge?'],
  ['a 1\n# TYPE a gauge\n', 'line 2: TYPE for a comes twice, or after its samples'],
  ['# HELP a x\n# HELP a y\n', 'a second HELP line'],
  ['# TYPE a histogram\na_bucket{le="few"} 1\n', 'expected a number'],
  ['a 1\n'.repeat(101), 'line 101: more than 100 series'],
  [`a{x="${'x'.repeat(MAX_LINE_LENGTH)}"} 1\n`, 'longer than'],
])('file %# is refused: $1', async (text, message) => {
  await expect(parse(text)).rejects.toThrow(message);
});

it('leaves out a repeated series, and says so', async () => {
  const text = lines('a{x="1",y="2"} 1', 'b 2', 'a{y="2",z="",x="1"} 3');
  expect(seriesIn(await exposed(text))).toEqual({ 'a{x="1",y="2"}': 1, b: 2 });
  expect((await parse(text)).problem).toBe('line 3 is left out: an earlier line has the same series');
});

describe('histograms and summaries', () => {
  const samplesOf = async (...text: string[]) => (await exposed(lines(...text))).split('\n').slice(2, -1);

  it("are sorted and completed, with their bounds in Go's spelling", async () => {
    const buckets = ['1000000', '1.0', '.00001', '250000', '0.0001'].map((le) => `h_bucket{le="${le}"} 1`);
    expect(await samplesOf('# TYPE h histogram', 'h_count 2', 'h_sum 7', ...buckets)).toEqual([
      ...['1e-05', '0.0001', '1', '250000', '1e+06'].map((le) => `h_bucket{le="${le}"} 1`),
      ...['h_bucket{le="+Inf"} 2', 'h_sum 7', 'h_count 2'],
    ]);
  });

  it('keep the lines of each set of labels together', async () => {
    const text = ['s{x="1",quantile="0.90"} 9', 's_sum{x="2"} 4', 's{x="1",quantile="0.5"} NaN', 's_count{x="1"} 3'];
    expect(await samplesOf('# TYPE s summary', ...text)).toEqual([
      ...['s{x="1",quantile="0.5"} NaN', 's{x="1",quantile="0.9"} 9', 's_sum{x="1"} 0', 's_count{x="1"} 3'],
      ...['s_sum{x="2"} 4', 's_count{x="2"} 0'],
    ]);
  });

  it('leave out buckets that have no total, and say so', async () => {
    const text = ['# TYPE h histogram', 'h_bucket{x="1",le="+Inf"} 4', 'h_bucket{x="2",le="60"} 3'];
    expect(await samplesOf(...text)).toEqual(['h_bucket{x="1",le="+Inf"} 4', 'h_sum{x="1"} 0', 'h_count{x="1"} 4']);
    expect((await parse(lines(...text))).problem).toContain('neither a +Inf bucket nor a count');
  });

  it('leave out a bucket without a bound, and say so', async () => {
    expect((await parse('# TYPE h histogram\nh_bucket 1\n')).problem).toContain('needs a number in the label le');
  });
});

it('any damage gives an error with a line, or an exposition with each series once that reads back the same', async () => {
  const valid = lines(
    ...['# HELP h A "help"\\n.', '# TYPE h histogram', 'h_bucket{x="a\\\\",le="1"} 1', 'h_bucket{le="+Inf"} 2'],
    ...['h_sum 3', 'h_count 2', '# TYPE s summary', 's{quantile="0.5"} 1', 's_count 1', 'g{x="1"} 1', 'g{x="11"} 2'],
  );
  const position = fc.nat(valid.length);
  const edit = fc.tuple(
    position,
    fc.nat(12),
    fc.constantFrom('', ...'\n "\\{},=#1_hé', '\nh_count 1\n', '\ns_sum 1\n'),
  );
  const property = fc.asyncProperty(fc.array(edit, { maxLength: 3 }), async (edits) => {
    const damaged = edits.reduce((text, [at, cut, added]) => text.slice(0, at) + added + text.slice(at + cut), valid);
    const result = await exposed(damaged).catch((error: Error) => error);
    if (result instanceof Error) return void expect(result.message).toMatch(/^line \d+: /);
    const keys = parseExposition(result).map(({ key }) => key);
    expect(new Set(keys).size).toBe(keys.length);
    expect(seriesIn(await exposed(result))).toEqual(seriesIn(result));
  });
  await fc.assert(property, { seed: 1, numRuns: 1000 });
});
