// Masks and pickers write a value in their own way. That is not a refusal.
import type { FieldState } from '../../injected/protocol.js';

const NUMBER = /^-?\d*[.,]?\d+$/;
// A dialling code or the scheme of a URL.
const PREFIX = /^(\+\d{1,3}\b|[a-z]+:\/\/)/i;

export function isReformatted({ kind, type, value, twinValues, isSecret }: FieldState, wanted: unknown): boolean {
  if (kind === 'number' && typeof wanted === 'number') return twinValues.includes(String(wanted));
  if (kind !== 'text' || isSecret || typeof wanted !== 'string') return false;
  if (type === 'time' || type === 'datetime-local') return withoutZeros(value as string) === withoutZeros(wanted);
  if (wanted !== '' && twinValues.includes(wanted)) return true;
  const [found, given] = [linesOf(value as string), linesOf(wanted)];
  // An empty mask still shows its pattern.
  if (given.length === 0) return bare(value as string) === '';
  // Rich text turns quotes and asterisks into other things, but a text box that drops them has lost something.
  if (/^(text|textarea|email|url|search)$/.test(type) && dropsSigns(value as string, wanted)) return false;
  return found.length === given.length && found.every((line, at) => isSame(line, given[at]!));
}

/** The browser leaves out seconds that are zero. */
function withoutZeros(time: string): string {
  return time
    .replace(/(\.\d*?)0+$/, '$1')
    .replace(/\.$/, '')
    .replace(/(\d\d:\d\d):00$/, '$1');
}

/** Between digits, signs only group them. Between letters, they are part of the text, as in "O'Brien". */
function dropsSigns(found: string, given: string): boolean {
  return /\p{L}/u.test(given) && (given.match(/[^\p{L}\p{N}\s-]/gu) ?? []).some((sign) => !found.includes(sign));
}

function linesOf(text: string): string[] {
  return text
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
}

function isSame(found: string, given: string): boolean {
  if (found === given) return true;
  if (bare(given) === '') return false;
  // The zero of a postal code counts.
  if (/^0\d+$/.test(given)) return bare(found) === given || bare(found.replace(PREFIX, '')) === given;
  if (NUMBER.test(given) && numbersIn(found).includes(Number(given.replace(',', '.')))) return true;
  // Without its sign or its point, a number is another number.
  if (NUMBER.test(given) && /\D/.test(given) && !/^\d+[.,]\d{3}$/.test(given)) return false;
  if (bare(found) === bare(given) || bare(found.replace(PREFIX, '')) === bare(given)) return true;
  return unpadded(found) === unpadded(given) || isSameDay(found, given);
}

/** Letters and digits alone, in lower case. */
function bare(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}\p{Extended_Pictographic}]/gu, '');
}

/** "3/4/2027" is "03/04/2027". */
function unpadded(text: string): string {
  return text.replace(/(?<![\d.,])0+(?=\d)|(?<=^\d+\.)0(?=\d\.)/g, '');
}

/** What an amount such as "$1,250.00" or "1.250,00 kg" may mean. */
function numbersIn(text: string): number[] {
  const [, sign, digits] = /^([^\d]*)(\d[\d.,'\s]*)\D*$/.exec(text) ?? [];
  if (digits === undefined) return [];
  const withPoint = digits.replace(/[,'\s](?=\d{3})/g, '');
  const withComma = digits.replace(/[.'\s](?=\d{3})/g, '').replace(',', '.');
  return [withPoint, withComma].map((each) => Number(each) * (/[-−]/.test(sign!) ? -1 : 1));
}

/** "2027-03-04" is "March 4, 2027" and "04.03.2027". */
function isSameDay(found: string, given: string): boolean {
  const [, year, month, day] = (/^(\d{4})-(\d\d)-(\d\d)$/.exec(given) ?? []).map(Number);
  if (year === undefined) return false;
  const numbers = (found.match(/\d+/g) ?? []).map(Number).join();
  const name = new Date(year, month! - 1).toLocaleString('en', { month: 'short' });
  const orders = found.includes(name)
    ? [[day, year]]
    : [
        [day, month, year],
        [month, day, year],
      ];
  return orders.some((order) => order.join() === numbers);
}
