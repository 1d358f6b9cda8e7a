import { crc32 } from 'node:zlib';
import { describeMutation, mutate, seededRandom, type Mutation, type Random } from './mutations.js';

export interface Attempt {
  readonly problems: readonly string[];
  /** Where the input ends up in a scrape. */
  readonly exposition?: string;
}

/** A parser, and input that it takes. */
export interface Target {
  readonly name: string;
  readonly valid: Buffer;
  attempt(mutation: Mutation): Promise<Attempt>;
}

const MAX_PROBLEM_LENGTH = 200;

/** A table has more ways to break than a single number. */
export function roundsFor({ valid }: Target): number {
  return Math.min(40, 2 + Math.floor(valid.length / 12));
}

/** Tries one mutation. An exception is a problem like any other. */
export async function fuzzOnce(target: Target, random: Random): Promise<Attempt & { readonly input: string }> {
  const mutation = mutate(target.valid, random);
  const input = `${target.name}, ${describeMutation(target.valid, mutation)}`;
  const attempt = await target.attempt(mutation).catch((error: unknown): Attempt => ({ problems: [String(error)] }));
  return {
    ...attempt,
    input,
    problems: attempt.problems.map((text) => `${input}: ${text.slice(0, MAX_PROBLEM_LENGTH)}`),
  };
}

/** A target's name is its seed, so that a new target leaves the others' mutations as they were. */
export async function problemsOf(targets: readonly Target[], rounds = roundsFor): Promise<string[]> {
  const problems: string[] = [];
  for (const target of targets) {
    const random = seededRandom(crc32(target.name));
    for (let round = rounds(target); round > 0; round--) problems.push(...(await fuzzOnce(target, random)).problems);
  }
  return problems;
}
