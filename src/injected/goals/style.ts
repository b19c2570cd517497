import type { TextMatch } from '../protocol';
import { matcher } from '../text';

const WEIGHTS: Record<string, string> = { normal: '400', bold: '700' };

/** Why no element can have this style. Such an assertion would always pass with `.not`. */
export function whyNoStyle(property: string, wanted: TextMatch): string | undefined {
  if (!CSS.supports(property, 'inherit')) return `this browser has no CSS property ${property}`;
  const isValid = typeof wanted !== 'string' || property.startsWith('--') || CSS.supports(property, wanted);
  return isValid ? undefined : `${JSON.stringify(wanted)} is no value of ${property}`;
}

/** A colour, a weight and a zero may be spelt in any way. */
export function isSameStyle(property: string, wanted: TextMatch, computed: string): boolean {
  if (matcher(wanted)(computed)) return true;
  if (typeof wanted !== 'string') return false;
  if (property === 'font-weight') return WEIGHTS[wanted] === computed;
  if (wanted === '0') return computed === '0px';
  const colour = colourOf(wanted);
  return colour !== undefined && colour === colourOf(computed);
}

/** A canvas gives every colour back in one spelling, and ignores what is none. */
function colourOf(text: string): string | undefined {
  const canvas = document.createElement('canvas').getContext('2d');
  const [first, second] = ['#000', '#fff'].map((before) => {
    if (!canvas) return before;
    canvas.fillStyle = before;
    canvas.fillStyle = text;
    return canvas.fillStyle;
  });
  return first === second ? first : undefined;
}
