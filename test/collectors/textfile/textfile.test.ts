import { promises as fs, utimesSync, writeFileSync } from 'node:fs';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { DropFolders } from '../../../src/files/drop-folders.js';
import { textfile } from '../../../src/collectors/textfile/textfile.js';
import { defineCollector } from '../../../src/metrics/collector.js';
import { gauge } from '../../../src/metrics/metric.js';
import { agentOn, collect, only, seriesOf } from '../../support/collect.js';
import { fakeHost, lines, link, tempFolder, type Tree } from '../../support/fake-host.js';
import { writeTree } from '../../support/tree.js';

const temperature = gauge('built_in_count', 'A built-in metric.', ['chip']);
const builtIn = defineCollector({
  name: 'built_in',
  summary: '',
  metrics: [temperature],
  collect: (_host, out) => out.add(temperature, 40, 'cpu'),
});

/** The files are outside the host's root, as the agent's own paths are. */
function agentWith(files: Tree, folders = ['.'], args: string[] = []) {
  const root = tempFolder();
  writeTree(root, files);
  const flags = folders.map((name) => `--collector.textfile.directory=${root}/${name}`);
  const { agent, logs } = agentOn([textfile, builtIn], fakeHost(), [...flags, ...args]);
  agent.own.observe(gauge('own', 'A metric of the agent.'), () => 1);
  return {
    root,
    write: (changes: Tree) => writeTree(root, changes),
    async scrape() {
      const { families } = await agent.scrape();
      const all = seriesOf(families);
      const times = Object.entries(only(all, /^node_textfile_mtime/));
      return {
        families,
        all,
        series: only(all, /^(?!node_|sysinfo_|built_in|own)/),
        error: all.node_textfile_scrape_error,
        times: Object.fromEntries(
          times.map(([key, time]) => [key.slice(key.indexOf(root) + root.length + 1, -2), time]),
        ),
        log: logs.join('').replaceAll(`${root}/`, ''),
      };
    },
  };
}

afterEach(() => void vi.restoreAllMocks());

describe('finding files', () => {
  it('gives only the error gauge without a folder', async () => {
    const { series } = await collect(textfile, {}, ['--collector.textfile.directory=']);
    expect(series).toEqual({ node_textfile_scrape_error: 0 });
  });

  it('reads the *.prom files of each folder once, with their times in whole seconds', async () => {
    const files = {
      'a/x.prom': 'x 1\n',
      'a/x.prom.tmp': 'bad',
      'a/sub/z.prom': 'z 1\n',
      'b/y.prom': link('../y'),
      y: 'y 2\n',
    };
    const { root, scrape } = agentWith(files, ['a', 'b/', 'a/']);
    utimesSync(`${root}/a/x.prom`, 0, 1000.9);
    utimesSync(`${root}/y`, 0, 2000);
    const { series, error, times } = await scrape();
    expect([series, error, times]).toEqual([{ x: 1, y: 2 }, 0, { 'a/x.prom': 1000, 'b/y.prom': 2000 }]);
  });

  it.each([
    ['*/out', ['a1', 'a2', 'b1']],
    ['a?/out/', ['a1', 'a2']],
    ['[a-b][^2]/o*', ['a1', 'b1']],
    ['\\a1/out', ['a1']],
  ])('takes the glob %s', async (glob, names) => {
    const files = Object.fromEntries(['a1', 'a2', 'b1'].map((name) => [`${name}/out/x.prom`, `${name} 1\n`]));
    const { series, error } = await agentWith({ ...files, 'c1/': '', file: '' }, [glob]).scrape();
    expect([Object.keys(series), error]).toEqual([names, 0]);
  });

  it.each(['missing', 'no*match', '*/*.prom'])('counts %s as an error, and reads the other folders', async (name) => {
    const { series, error, log } = await agentWith({ 'a/x.prom': 'x 1\n' }, [name, 'a']).scrape();
    expect([series, error]).toEqual([{ x: 1 }, 1]);
    expect(log).toContain(name);
  });

  it('reads a file whose name is not UTF-8', async () => {
    const { root, scrape } = agentWith({});
    writeFileSync(Buffer.from(`${root}/caf\xe9.prom`, 'latin1'), 'x 1\n');
    expect(await scrape()).toMatchObject({ series: { x: 1 }, times: { 'caf\ufffd.prom': expect.any(Number) } });
  });
});

it.each([
  ['UTF-8 with a mark', Buffer.from('\ufeffx{city="Köln"} 1\r\n')],
  ['UTF-16', Buffer.from('\ufeffx{city="Köln"} 1\r\n', 'utf16le')],
  ['Windows-1252', Buffer.from('x{city="Köln"} 1\r\n', 'latin1')],
])('reads %s with CRLF', async (_, bytes) => {
  expect(await agentWith({ 'x.prom': bytes }).scrape()).toMatchObject({ series: { 'x{city="Köln"}': 1 }, error: 0 });
});

it('warns where it has to guess the code page', async () => {
  const warn = vi.spyOn(process, 'emitWarning').mockReturnValue();
  onTestFinished(() => warn.mockRestore());
  await agentWith({ 'x.prom': Buffer.from('# Sites\nx{city="Köln"} 1\n', 'latin1') }).scrape();
  expect(warn.mock.calls).toEqual([[expect.stringContaining('x.prom:2: not UTF-8')]]);
});

it.each([
  ['line 2: no line break at the end', 'a 1\nb 12'],
  ['line 1: a timestamp', 'a 1 1\n'],
  ['larger than the limit of 1024 bytes', `${'#'.repeat(1024)}\n`],
  ['more than 6 series', lines(...[...'abcdefg'].map((name) => `${name} 1`))],
  ['more than 6 series', lines('# TYPE h histogram', ...[1, 2, 3].map((x) => `h_sum{x="${x}"} 1`))],
  ['not a regular file', link('/dev/null')],
  ['no such file', link('gone')],
])('a bad file costs only itself: %s', async (problem, bad) => {
  const limits = ['--collector.textfile.max-file-size=1KiB', '--collector.max-series=10'];
  const { scrape, write } = agentWith({ 'bad.prom': bad, 'good.prom': 'x 1\n' }, ['.'], limits);
  const { series, error, times, log } = await scrape();
  expect([series, error, Object.keys(times)]).toEqual([{ x: 1 }, 1, ['good.prom']]);
  expect(log).toMatch(new RegExp(`bad.prom.*${problem}`));
  write({ 'bad.prom': null });
  expect((await scrape()).error).toBe(0);
});

describe('two files with one metric', () => {
  it('make one family with the first help, which is no error', async () => {
    const files = {
      'a.prom': 'x{n="a"} 1\n',
      'b.prom': '# HELP x One.\nx{n="b"} 2\n',
      'c.prom': '# HELP x Two.\nx 3\n',
    };
    const { families, series, error } = await agentWith(files).scrape();
    expect([series, error]).toEqual([{ 'x{n="a"}': 1, 'x{n="b"}': 2, x: 3 }, 0]);
    expect(families.filter(({ metric }) => metric.name === 'x')).toMatchObject([{ metric: { help: 'One.' } }]);
  });

  it.each([
    ['series', 'x_sum{n=""} 2\n'],
    ['type', '# TYPE x_sum gauge\nx_sum{n="b"} 2\n'],
    ["summary's part", '# TYPE x summary\nx_count 2\n'],
  ])('lose what the later one repeats or contradicts: a %s', async (_, later) => {
    const { series, error, log } = await agentWith({
      'a.prom': 'x_sum 1\n\n\n\n\n\n\n\n\n\n',
      'b.prom': `${later}y 3\n`,
    }).scrape();
    expect([series, error]).toEqual([{ x_sum: 1, y: 3 }, 1]);
    expect(log).toMatch(/b\.prom.*left out.*a\.prom/);
  });
});

describe('a built-in metric', () => {
  it.each([
    '# TYPE built_in_count gauge\nbuilt_in_count{chip="cpu"} 0',
    'built_in_count{chip="gpu"} 0',
    '# TYPE built_in summary\nbuilt_in_count 0',
    '# TYPE own gauge\nown 0',
    '# TYPE node_textfile_scrape_error gauge\nnode_textfile_scrape_error 0',
  ])('wins against %j, which is an error', async (text) => {
    const { all, log } = await agentWith({ 'a.prom': `${text}\nx 1\n` }).scrape();
    expect(only(all, /^(built_in|own|x|node_textfile_scrape)/)).toEqual({
      'built_in_count{chip="cpu"}': 40,
      own: 1,
      x: 1,
      node_textfile_scrape_error: 1,
    });
    expect(log).toMatch(/a\.prom.*clash with a built-in metric/);
  });

  it('takes more series of its own type', async () => {
    const { all, error } = await agentWith({
      'a.prom': '# TYPE built_in_count gauge\nbuilt_in_count{chip="gpu"} 60\n',
    }).scrape();
    expect([only(all, /^built_in/), error]).toEqual([
      { 'built_in_count{chip="cpu"}': 40, 'built_in_count{chip="gpu"}': 60 },
      0,
    ]);
  });
});

describe('between scrapes', () => {
  it('follows a rewrite of the same size, and a removal', async () => {
    const { scrape, write } = agentWith({});
    for (const value of [1, 2, 3]) {
      write({ 'x.prom': `x ${value}\n` });
      expect((await scrape()).series).toEqual({ x: value });
    }
    write({ 'x.prom': null });
    expect((await scrape()).series).toEqual({});
  });

  it('opens only the files that have changed, and still counts a bad one', async () => {
    const { scrape, write } = agentWith({ 'a.prom': 'a 1\n', 'b.prom': 'b 1\n', 'bad.prom': '?\n' });
    vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 3_600_000);
    await scrape();
    const open = vi.spyOn(DropFolders.prototype, 'read');
    write({ 'b.prom': 'b 22\n' });
    expect(await scrape()).toMatchObject({ series: { a: 1, b: 22 }, error: 1 });
    expect(open.mock.calls).toEqual([[expect.stringMatching(/b\.prom$/), expect.anything()]]);
  });

  it('asks a hung folder once, reads the others meanwhile, and recovers', async () => {
    const { scrape } = agentWith({ 'hung/a.prom': 'a 1\n', 'well/b.prom': 'b 1\n' }, ['hung', 'well']);
    let answer = (): void => undefined;
    const readdir = vi.spyOn(fs, 'readdir').mockReturnValueOnce(new Promise((resolve) => (answer = () => resolve([]))));
    for (let round = 0; round < 2; round++) {
      expect(await scrape()).toMatchObject({
        series: { b: 1 },
        error: 1,
        log: expect.stringContaining('no answer in time'),
      });
    }
    expect(readdir.mock.calls.filter(([path]) => String(path).endsWith('hung'))).toHaveLength(1);
    answer();
    await expect.poll(scrape).toMatchObject({ series: { a: 1, b: 1 }, error: 0 });
  });
});
