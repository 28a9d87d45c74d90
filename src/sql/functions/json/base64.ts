// Binary values as Jackson has them: base64 with padding, on one line.
import type { Column } from '../../../columns/column.js';
import { kernels } from '../../../memory/kernels.js';
import { keepWhere } from '../../../columns/select.js';
import { constantOf } from '../../../columns/values.js';
import { STRING } from '../../../types/data-type.js';
import type { Value } from '../../../types/value.js';

export function base64Text(bytes: Column): Column {
  const [lineBreak, nothing] = ['\r\n', ''].map((text) => constantOf(text, STRING, bytes.length));
  return kernels.replaceText(kernels.encodeBase64(bytes), lineBreak, nothing);
}

/** Null unless the text is just as `base64Text` writes it. */
export function decodePlainBase64(text: Column): Column {
  const bytes = { ...kernels.decodeBase64(text, false), validity: text.validity };
  return keepWhere(bytes, kernels.compareText(false, base64Text(bytes), text));
}

/** Jackson also takes white space, though only between groups of four. */
export function decodeLooseBase64(text: string): Value {
  const groups = text.match(/[^\0- ][^]{0,3}/g) ?? [];
  if (!groups.every((group) => /^[A-Za-z\d+/]{2}(?:[A-Za-z\d+/][A-Za-z\d+/=]|==)$/.test(group))) return null;
  return Uint8Array.from(groups.map((group) => atob(group)).join(''), (character) => character.charCodeAt(0));
}
