const MAX_WORD_LENGTH = 200;

/** The candidate that `word` is most likely a misspelling of, if any is close. */
export function nearestSpelling(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > MAX_WORD_LENGTH) return undefined;
  let nearest: string | undefined;
  let nearestDistance = Math.min(4, Math.max(2, Math.floor(word.length / 4))) + 1;
  for (const candidate of candidates) {
    // "listen-address" for "web.listen-address" is as good as a near miss.
    const distance = candidate.endsWith(`.${word}`) ? 2 : editDistance(word.toLowerCase(), candidate.toLowerCase());
    if (distance < nearestDistance) [nearest, nearestDistance] = [candidate, distance];
  }
  return nearest;
}

/** "; did you mean X?", or nothing. */
export function suggestion(word: string, candidates: Iterable<string>, prefix = ''): string {
  const nearest = nearestSpelling(word, candidates);
  return nearest === undefined ? '' : `; did you mean ${prefix}${nearest}?`;
}

function editDistance(from: string, to: string): number {
  let previous = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let row = 0; row < from.length; row++) {
    const current = [row + 1];
    for (let column = 0; column < to.length; column++) {
      const replace = (previous[column] ?? 0) + (from[row] === to[column] ? 0 : 1);
      current.push(Math.min(replace, (previous[column + 1] ?? 0) + 1, (current[column] ?? 0) + 1));
    }
    previous = current;
  }
  return previous[to.length] ?? 0;
}
