import { expect } from 'chai';
import { DocumentResponses } from '../../src/channel/document-responses.js';

describe("A document's response", () => {
  it('is never the redirect that led to it, in whichever order the browser tells of them', () => {
    const responses = new DocumentResponses();
    const redirect = { status: 302, headers: { location: '/gone' } };
    responses.received('a', redirect);
    responses.committed('a');
    expect(responses.current).to.equal(undefined);
    responses.received('a', { status: 410, headers: {} });
    responses.received('a', redirect);
    expect(responses.current.status).to.equal(410);
  });
});
