// Gives tests `this.resource(…)`. The runner knows nothing of it.
import { targetOf } from '../browser/context/subject.js';
import { addToContext } from '../runner/test-case.js';
import { acceptsInsecureCerts } from '../session/certificates.js';
import { BrowserCookies } from './browser-cookies.js';
import { Resource } from './resource.js';
import type { ResourceDescription, ResourceOptions } from './types.js';

interface HasResources {
  /** A REST client on `baseUrl` that shares the browser's cookies, shows in the report, and stops with the test. */
  resource<Description extends ResourceDescription>(
    description: Description,
    options?: ResourceOptions,
  ): Resource<Description>;
}

/* eslint-disable @typescript-eslint/no-empty-object-type */
declare module '../runner/test-context.js' {
  interface TestContext extends HasResources {}
}
declare module '../runner/test-case.js' {
  interface TestCase extends HasResources {}
}

addToContext('resource', (context, description: ResourceDescription, options?: ResourceOptions) => {
  const resource = new Resource(description, options);
  const target = targetOf(context.browser)!;
  resource.caller.binding = {
    baseUrl: context.config.baseUrl,
    target,
    jar: new BrowserCookies(target),
    acceptsInsecureCerts: acceptsInsecureCerts(target.userContext.options.browser),
  };
  context.defer(() => resource.abort());
  return resource;
});
