import { printable } from './width.js';

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** Text with only characters that XML allows. */
export function xmlCharacters(text: string): string {
  return printable(text).replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd');
}

/** A user's text, made safe as the content of an HTML or SVG element, or of an attribute in double quotes. */
export function escapeMarkup(text: string): string {
  return xmlCharacters(text).replace(/[&<>"]/g, (mark) => ENTITIES[mark]);
}
