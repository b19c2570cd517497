/** For a title. `npm test` leaves out what is so marked, and `npm run test:extended` runs it. CI calls both. */
export function extendedIf(isRepeat) {
  return isRepeat ? ' @extended' : '';
}
