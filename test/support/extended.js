/** For a title. `npm test` leaves out what is so marked, to keep CI short; `npm run test:all` runs it. */
export function extendedIf(isRepeat) {
  return isRepeat ? ' @extended' : '';
}
