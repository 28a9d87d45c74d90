// The formats of `to_char` and `to_number`, such as 'S$999,990.00'.
import { STRING } from '../../../types/data-type.js';
import { FlintheadError, unsupported } from '../../../types/errors.js';
import { decimalText, showValue } from '../../../types/value.js';

export interface Picture {
  readonly text: string;
  readonly signBefore: string;
  readonly hasDollar: boolean;
  /** The groups of digits before the point. One that starts with 0 must be full. */
  readonly groups: readonly string[];
  readonly hasPoint: boolean;
  readonly precision: number;
  readonly scale: number;
  readonly signAfter: string;
}

const PICTURE = /^(MI|S|)(\$?)((?:[09]+(?:[,G][09]+)*)?)(?:([.D])([09]*))?(PR|MI|S|)$/;
const LONGEST_PICTURE = 1000;
/** Digits, commas, and what Java calls white space. */
const DIGIT_RUN = /^[\d,\t-\r\x1c- \u1680\u2000-\u2006\u2008-\u200a\u2028\u2029\u205f\u3000]*/;
const FOREIGN_DIGIT = /(?!\d)\p{Nd}/u;

export function parsePicture(text: string): Picture {
  const parts = text.length > LONGEST_PICTURE ? null : PICTURE.exec(text.toUpperCase());
  const [, signBefore, dollar, whole = '', point, fraction = '', signAfter] = parts ?? [];
  const groups = whole ? whole.split(/[,G]/) : [];
  const precision = groups.join('').length + fraction.length;
  if (!precision || (signBefore && signBefore === signAfter))
    throw new FlintheadError(
      'INVALID_FORMAT',
      `${showValue(text, STRING)} is no number format. Write, in this order: S or MI, $, digits 0 or 9 with commas, a point, more digits, and S, MI or PR.`,
    );
  return {
    text,
    signBefore,
    hasDollar: dollar === '$',
    groups,
    hasPoint: Boolean(point),
    precision,
    scale: fraction.length,
    signAfter,
  };
}

/** A blank goes before the signs that stand last, so that they stay next to the digits. */
const addBlank = (text: string): string => text.replace(/[+<-]*$/, ' $&');
const blankLonePoint = (text: string): string => text.replace(/\.(?= |$)/, ' ');

function addSign(text: string, sign: string, negative: boolean): string {
  if (!sign) return text;
  if (!negative && sign !== 'S') return text + (sign === 'PR' ? '  ' : ' ');
  const mark = sign === 'PR' ? '>' : negative ? '-' : '+';
  const bare = blankLonePoint(text);
  return (bare.trimEnd() + mark).padEnd(bare.length + 1);
}

function addGroups(start: string, groups: readonly string[], digits: string): string {
  let [text, next] = [start, 0];
  groups.forEach((group, index) => {
    if (index) text = /\d$/.test(text) ? `${text},` : addBlank(text);
    for (const digit of digits.slice(next, (next += group.length)))
      text = digit !== ' ' ? text + digit : group.startsWith('0') ? `${text}0` : addBlank(text);
  });
  return text;
}

/** A number with more digits than the picture, on either side of its point, is all #. */
export function writePicture(units: bigint, scale: number, picture: Picture): string {
  const negative = units < 0n;
  const [before, after = ''] = decimalText(negative ? -units : units, scale).split('.');
  const [whole, fraction] = [before.replace(/^0/, ''), after.replace(/0+$/, '')];
  const room = picture.precision - picture.scale;
  const fits = whole.length <= room && fraction.length <= picture.scale;
  let text = addSign(negative && picture.signAfter === 'PR' ? '<' : '', picture.signBefore, negative);
  text = addGroups(
    picture.hasDollar ? `${text}$` : text,
    picture.groups,
    fits ? whole.padStart(room) : '#'.repeat(room),
  );
  if (picture.hasPoint)
    text = `${text.replace(/ $/, '0')}.${fits ? fraction.padEnd(picture.scale, '0') : '#'.repeat(picture.scale)}`;
  return blankLonePoint(addSign(text, picture.signAfter, negative));
}

function fitsGroups(written: readonly string[], groups: readonly string[]): boolean {
  const missing = groups.length - written.length;
  return (
    missing >= 0 &&
    groups.every((group, index) => {
      const count = index < missing ? 0 : written[index - missing].length;
      return group.startsWith('0') ? count === group.length : count <= group.length;
    })
  );
}

/** The number in units of the picture's last place, or null if the text does not match. */
export function readPicture(text: string, picture: Picture): bigint | null {
  if (FOREIGN_DIGIT.test(text))
    throw unsupported(`Reading the digits of ${showValue(text, STRING)}`, 'Use the digits 0 to 9.');
  let rest = text;
  const take = (mark: string): boolean => {
    const found = rest.startsWith(mark);
    if (found) rest = rest.slice(1);
    return found;
  };
  const takeMinus = (sign: string): boolean => (sign === 'S' ? !take('+') : sign === 'MI') && take('-');
  const takeGroups = (): string[] => {
    const run = DIGIT_RUN.exec(rest)?.[0] ?? '';
    rest = rest.slice(run.length);
    return run.replace(/[^\d,]/g, '').split(',');
  };

  const isBracketed = picture.signAfter === 'PR' && take('<');
  const minusBefore = takeMinus(picture.signBefore);
  if (picture.hasDollar && !take('$')) return null;
  const whole = picture.groups.length ? takeGroups() : [];
  const hasPoint = picture.hasPoint && take('.');
  const [fraction, ...excess] = picture.scale ? takeGroups() : [''];
  const minusAfter = isBracketed ? take('>') : takeMinus(picture.signAfter);
  const digits = whole.join('') + fraction;
  if (rest || !digits || excess.length || (isBracketed && !minusAfter)) return null;
  if (!fitsGroups(whole, picture.groups) || fraction.length > picture.scale) return null;
  const units = BigInt(digits) * 10n ** BigInt(picture.scale - (hasPoint ? fraction.length : 0));
  if (units >= 10n ** BigInt(picture.precision)) return null;
  return minusBefore === minusAfter ? units : -units;
}
