// Drivers keep quiet about a bad certificate: Chromium's may leave an empty error page, and WebKit's the old page.
import type { BrowserSettings } from '../../config/settings.js';
import { isWebKit } from '../../session/capabilities.js';
import { certificateProblem } from '../../session/certificates.js';
import { ignore } from '../../support/errors.js';
import { type Frame, LoadError } from '../channel.js';

export async function withCertificateCheck(
  url: URL,
  frame: Frame,
  browser: BrowserSettings,
  load: () => Promise<void>,
): Promise<void> {
  const throwIfUntrusted = async () => {
    const problem = await certificateProblem(url, browser);
    if (problem) throw new LoadError(problem);
  };
  const began = performance.now();
  try {
    await load();
  } catch (error) {
    if (error instanceof LoadError && !error.message.startsWith('net::')) await throwIfUntrusted();
    throw error;
  }
  if (url.protocol !== 'https:' || !isWebKit(browser)) return;
  const ageElsewhere = `location.origin === ${JSON.stringify(url.origin)} ? '0' : '' + performance.now()`;
  const age = Number(await frame.run(ageElsewhere, 'page').catch(ignore));
  // A document that is older than the navigation has not been replaced.
  if (age > performance.now() - began) await throwIfUntrusted();
}
