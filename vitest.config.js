import { dirname, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const root = fileURLToPath(new URL('.', import.meta.url));

/** Gives tests the build in place of src/. Node then loads it as it is, and hot loops run at their real speed. */
const builtCode = {
  name: 'built-code',
  enforce: 'pre',
  resolveId(id, importer) {
    if (!importer || !id.startsWith('.')) return undefined;
    const [top, ...rest] = relative(root, resolve(dirname(importer), id)).split(sep);
    return top === 'src' ? join(root, 'dist', ...rest) : undefined;
  },
};

// The npm scripts build first and pass `--mode built`. Without it, vitest tests the sources as they are now.
export default defineConfig(({ mode }) => {
  const project = (test) => ({
    plugins: mode === 'built' ? [builtCode] : [],
    test: {
      server: { deps: { external: [/\/dist\//, /\/lib\/(chunks|cli|commands)\//] } },
      setupFiles: ['test/helpers/matchers.ts', 'test/helpers/no-aws.ts'],
      ...test,
    },
  });
  return {
    test: {
      maxWorkers: '100%',
      projects: [
        project({
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: ['test/system/**'],
          testTimeout: 120_000,
          // Loading the code anew for each file would take longer than most files' tests.
          isolate: false,
          restoreMocks: true,
          unstubEnvs: true,
        }),
        project({
          name: 'system',
          include: ['test/system/**/*.test.ts'],
          testTimeout: 600_000,
          hookTimeout: 600_000,
          fileParallelism: false,
        }),
      ],
    },
  };
});
