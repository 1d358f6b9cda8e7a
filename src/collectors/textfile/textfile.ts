import { listFlag, sizeFlag } from '../../config/flag.js';
import { parseFolderPattern } from '../../files/drop-folders.js';
import { defineCollector } from '../../metrics/collector.js';
import { maxSeriesFlag } from '../../metrics/gatherer.js';
import { gauge } from '../../metrics/metric.js';
import { mergeFiles } from './merge.js';
import { TextFileReader, type TextFile } from './reader.js';

const modifiedTime = gauge('node_textfile_mtime_seconds', 'When each text file that was read was last written.', [
  'file',
]);
const scrapeError = gauge('node_textfile_scrape_error', 'Whether a text file, or any part of one, was left out.');

const directoryFlag = listFlag(
  'collector.textfile.directory',
  'Folder of *.prom files. It may be a glob.',
  (text) => (text === '' ? undefined : parseFolderPattern(text)),
  { placeholder: 'DIR' },
);
const maxFileSizeFlag = sizeFlag('collector.textfile.max-file-size', 'The largest text file that is read.', '8MiB');

export const textfile = defineCollector({
  name: 'textfile',
  summary: 'Metrics that other programs write to *.prom files.',
  metrics: [modifiedTime, scrapeError],
  flags: [directoryFlag, maxFileSizeFlag],
  create(settings) {
    const patterns = settings.get(directoryFlag).filter((pattern) => pattern !== undefined);
    if (patterns.length === 0) return (_host, out) => out.add(scrapeError, false);
    const limits = { maxFileBytes: settings.get(maxFileSizeFlag), maxSeries: settings.get(maxSeriesFlag) };
    const reader = new TextFileReader(patterns, limits);
    let mergedFiles: readonly TextFile[] = [];
    let merged = mergeFiles(mergedFiles, scrapeError);
    return async (host, out) => {
      const { files, problems } = await reader.read(host);
      if (
        files.length !== mergedFiles.length ||
        files.some(({ content }, at) => content !== mergedFiles[at]?.content)
      ) {
        [mergedFiles, merged] = [files, mergeFiles(files, scrapeError)];
      }
      problems.push(...merged.problems);
      for (const { path, problem } of problems) host.fault(path, problem);
      out.add(scrapeError, problems.length > 0);
      for (const { path, modifiedAtMillis } of files) out.add(modifiedTime, Math.floor(modifiedAtMillis / 1000), path);
      // The reader has kept them within the cap.
      for (const family of merged.families) out.addFamily(family);
    };
  },
});
