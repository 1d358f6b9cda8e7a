import { escapeHtml } from '../text/html.js';
import { escapeControls } from '../text/quote.js';

/** HTML that this program wrote. Anything else that goes into a page is text. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | undefined | false | readonly Content[];

/** A template whose values are escaped unless they are `Markup`, so that forgetting to escape is not possible. */
export function markup(literals: TemplateStringsArray, ...values: readonly Content[]): Markup {
  return new Markup(literals.map((literal, index) => literal + serialize(values[index])).join(''));
}

function serialize(content: Content): string {
  if (content === undefined || content === false) return '';
  if (content instanceof Markup) return content.source;
  return typeof content === 'object' ? content.map(serialize).join('') : escapeHtml(escapeControls(String(content)));
}
