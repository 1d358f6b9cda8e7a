// Pages get merged and headings renamed. A link must still lead to its file, and to its heading.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const ROOT = new URL('../../', import.meta.url);
const pages = ['README.md', ...readdirSync(new URL('docs', ROOT)).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
);

const readProse = (url: URL): string => readFileSync(url, 'utf8').replace(/^```.*?^```$/gms, '');

/** As GitHub makes them. */
function anchorsOf(url: URL): string[] {
  const headings =
    readProse(url)
      .toLowerCase()
      .match(/(?<=^#+ ).*/gm) ?? [];
  return headings.map((heading) => `#${heading.replace(/[^\w -]/g, '').replaceAll(' ', '-')}`);
}

test.each(pages)('every link in %s leads somewhere', (page) => {
  const base = new URL(page, ROOT);
  const links = readProse(base).match(/(?<=\]\()(?!https?:)[^)\s]+(?=\))/g) ?? [];
  const broken = links.filter((link) => {
    const target = new URL(link, base);
    return !existsSync(target) || (target.hash !== '' && !anchorsOf(target).includes(target.hash));
  });
  expect(broken).toEqual([]);
});
