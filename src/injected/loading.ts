/** Until then, more elements may come and the scripts that attach handlers may not have run. */
export function isStillLoading(): boolean {
  if (document.readyState === 'complete') return false;
  if (location.protocol === 'about:') return false;
  try {
    return performance.timing.domContentLoadedEventEnd === 0;
  } catch {
    return document.readyState === 'loading';
  }
}
