import { createRequire } from 'node:module';

const DAYS_FROM_1900_TO_1904 = 1462;
const DAYS_FROM_1900_TO_1970 = 25_569;

// A file has only the numbers of these. Excel shows some by the computer's region: here they are as in the USA.
const BUILT_IN: Record<number, string> = {
  0: 'General',
  1: '0',
  2: '0.00',
  3: '#,##0',
  4: '#,##0.00',
  5: '$#,##0_);($#,##0)',
  6: '$#,##0_);[Red]($#,##0)',
  7: '$#,##0.00_);($#,##0.00)',
  8: '$#,##0.00_);[Red]($#,##0.00)',
  9: '0%',
  10: '0.00%',
  11: '0.00E+00',
  12: '# ?/?',
  13: '# ??/??',
  14: 'm/d/yyyy',
  15: 'd-mmm-yy',
  16: 'd-mmm',
  17: 'mmm-yy',
  18: 'h:mm AM/PM',
  19: 'h:mm:ss AM/PM',
  20: 'h:mm',
  21: 'h:mm:ss',
  22: 'm/d/yyyy h:mm',
  37: '#,##0_);(#,##0)',
  38: '#,##0_);[Red](#,##0)',
  39: '#,##0.00_);(#,##0.00)',
  40: '#,##0.00_);[Red](#,##0.00)',
  45: 'mm:ss',
  46: '[h]:mm:ss',
  47: 'mm:ss.0',
  48: '##0.0E+0',
  49: '@',
};

/** `value` is a number or an ISO 8601 time. `undefined` if the format cannot show it. */
export function showNumber(value: string, format: string | number, is1904: boolean): string | undefined {
  const numfmt = createRequire(import.meta.url)('numfmt') as typeof import('numfmt');
  const code = typeof format === 'string' ? format : BUILT_IN[format];
  const isIso = /^\d{4}-/.test(value);
  const number = isIso
    ? Date.parse(value.replace(/(T[\d:.]+)$/, '$1Z')) / 86_400_000 + DAYS_FROM_1900_TO_1970
    : Number(value);
  if (code === undefined || !Number.isFinite(number)) return undefined;
  // Excel would cut a long number to 1.23457E+12, which nobody means as a bar code or an account number.
  if (/^(general|@)$/i.test(code) && Number.isInteger(number) && Math.abs(number) < 1e15) return String(number);
  try {
    const isDay = numfmt.isDateFormat(code) && !/\[(h+|m+|s+)\]/i.test(code);
    const shift = is1904 && isDay && !isIso ? DAYS_FROM_1900_TO_1904 : 0;
    return numfmt.format(code, number + shift, { dateErrorThrows: true, nbsp: false });
  } catch {
    return undefined;
  }
}
