// HTML has no mark for the prompt in a custom select, but widgets agree on the word.

const PLACEHOLDER = /^[\w-]*placeholder(__?[\w-]+)?$/i;
const VALUE = /selected|value/i;
// How much paler than the control's text a prompt is, out of 255.
const LEAST_FADE = 24;

export function isPlaceholder(element: Element, control: Element): boolean {
  if (element.matches('[data-placeholder=""], [data-placeholder=true]')) return true;
  const words = [element.getAttribute('id') ?? '', ...element.classList];
  if (!words.some((word) => PLACEHOLDER.test(word))) return false;
  // One element may serve for both, and then only its colour tells.
  const servesBoth = words.some((word) => VALUE.test(word) && !PLACEHOLDER.test(word));
  return !servesBoth || Math.abs(shadeOf(element) - shadeOf(control)) >= LEAST_FADE;
}

function shadeOf(element: Element): number {
  const [red = 0, green = 0, blue = 0, alpha = 1] = (getComputedStyle(element).color.match(/[\d.]+/g) ?? []).map(
    Number,
  );
  return ((red + green + blue) / 3) * alpha + 128 * (1 - alpha);
}
