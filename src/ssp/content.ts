import { SERVED_CLASSES } from '../report/classes.js';
import type { ClassName } from '../report/model.js';
import { listMembers } from '../report/select.js';
import type { ServeReport } from '../report/served.js';
import { recordLine, writeRecords } from '../report/write-records.js';
import type { Content } from './session.js';

export function reportContent(serveReport: ServeReport): Content<ClassName> {
  return {
    classes: SERVED_CLASSES,
    async members() {
      const members = listMembers(await serveReport({ classes: SERVED_CLASSES }));
      return members.map(({ className, name, label }) => recordLine([className, name, name, label || name])).join('');
    },
    records: async (classes) => writeRecords(await serveReport({ classes })),
  };
}
