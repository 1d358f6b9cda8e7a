import { wellFormed } from './bytes.js';

const MAX_QUOTED_LENGTH = 120;
const CONTROL_CHARACTERS = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

/** Spells out every character that could move a terminal's cursor, start a new log line or reorder text. */
export function escapeControls(text: string): string {
  return wellFormed(text).replace(CONTROL_CHARACTERS, (control) => {
    return `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}

/** Foreign text, shortened and in quotes, for use inside a message. */
export function quote(text: string): string {
  return `"${escapeControls(text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}...` : text)}"`;
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
