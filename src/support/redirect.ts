/** Whether a client follows the `Location` of an answer with this status. */
export function isRedirect(status: number): boolean {
  return [301, 302, 303, 307, 308].includes(status);
}
