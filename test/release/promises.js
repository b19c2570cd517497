/** A new member of one of these could clash with a field of a user's subclass. */
export const EXTENDED_CLASSES = ['TestCase', 'ContextSpecification', 'Page', 'Component', 'Form', 'Table'];

/** The only breaks that are allowed: members that may come to have exactly this union as their type. */
export const ALLOWED_UNIONS = {
  // Saved state gets a second format. The first still loads, which stored-browser.test.js shows.
  'BrowserState.version': ['1', '2'],
};
