declare const testIdAttribute: string | undefined;

/** The attribute that `testid=` looks at. Not every bundle is given one. */
export const TEST_ID = typeof testIdAttribute === 'string' ? testIdAttribute : 'data-testid';
