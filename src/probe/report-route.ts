import { parseChoice } from '../config/values.js';
import { commaList, parseClassList, SERVED_CLASSES } from '../report/classes.js';
import { FORMATS, type Format } from '../report/flags.js';
import { impliedClasses, parseTypeList } from '../report/request.js';
import { BusyError, type ServeReport } from '../report/served.js';
import { writeReport } from '../report/write.js';
import { busyReply, textReply, type Route } from '../server/route.js';
import { errorMessage } from '../text/quote.js';

/** `/report?format=json&class=device&type=cpu&show=cpu0` */
export function reportRoute(serveReport: ServeReport): Route {
  return async ({ query }) => {
    let request: ReturnType<typeof parseQuery>;
    try {
      request = parseQuery(query);
    } catch (error) {
      return textReply(400, errorMessage(error));
    }
    try {
      const type = request.format === 'json' ? 'application/json' : 'text/plain; charset=utf-8';
      const body = writeReport(await serveReport(request), request.format);
      return { status: 200, headers: { 'content-type': type, 'cache-control': 'no-store' }, body };
    } catch (error) {
      if (error instanceof BusyError) return busyReply(503, 'Too many reports are being made');
      throw error;
    }
  };
}

function parseQuery(query: URLSearchParams): Parameters<ServeReport>[0] & { readonly format: Format } {
  const types = query.getAll('type').flatMap(parseTypeList);
  const classes = query.getAll('class').flatMap((text) => parseClassList(text, SERVED_CLASSES));
  return {
    format: parseChoice(query.get('format') ?? FORMATS[0], FORMATS),
    classes: classes.length > 0 ? classes : impliedClasses({ types }),
    names: query.getAll('show').flatMap(commaList),
    types,
  };
}
