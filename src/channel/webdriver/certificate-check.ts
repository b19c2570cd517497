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
  const mayKeepOldPage = url.protocol === 'https:' && isWebKit(browser);
  if (mayKeepOldPage) await frame.run(`(window.__selenautLeft = 'yes')`, 'page').catch(ignore);
  try {
    await load();
  } catch (error) {
    if (error instanceof LoadError && !error.message.startsWith('net::')) await throwIfUntrusted();
    throw error;
  }
  if (!mayKeepOldPage) return;
  // In place of the old page there may be a new blank one.
  const isOldOrBlank = `window.__selenautLeft || location.href === 'about:blank'`;
  const hasNotArrived = `location.origin !== ${JSON.stringify(url.origin)} && (${isOldOrBlank}) ? 'yes' : ''`;
  if (await frame.run(hasNotArrived, 'page').catch(ignore)) await throwIfUntrusted();
}
