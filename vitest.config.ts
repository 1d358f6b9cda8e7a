import { defineConfig } from 'vitest/config';

/** They count the host's processes, change its state or take all its CPUs, so they run one file at a time. */
function suite(name: string, testTimeout: number, hookTimeout: number) {
  return {
    extends: true as const,
    test: { name, include: [`test/${name}/**/*.test.ts`], fileParallelism: false, testTimeout, hookTimeout },
  };
}

const suites = [
  suite('e2e', 120_000, 180_000),
  suite('release', 120_000, 180_000),
  suite('guest', 600_000, 1_200_000),
  suite('cluster', 900_000, 1_200_000),
];

export default defineConfig({
  // By default .cts is left out.
  oxc: { include: /\.c?ts$/ },
  test: {
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: suites.flatMap(({ test }) => test.include),
          testTimeout: 30_000,
        },
      },
      ...suites,
    ],
  },
});
