import type { WebDriver } from 'selenium-webdriver';
import { redact } from '../log/secrets.js';
import { succeedsWithin } from '../support/time.js';
import type { Capabilities } from './capabilities.js';
import { sendCommand } from './selenium.js';
import type { Session } from './session.js';
import { type Vendor, vendorOf } from './vendors.js';

const TELL_MS = 10_000;
const LONGEST_TEXT = 250;

/** A cloud's page for one session. That has one name and one verdict, so it keeps those of a test that has failed. */
export class Dashboard {
  #failure?: string;

  static of({ settings, driver }: Session): Dashboard | undefined {
    const found = vendorOf(settings);
    return found && driver && new Dashboard(found.vendor, found.options, driver);
  }

  private constructor(
    private readonly vendor: Vendor,
    private readonly options: Capabilities,
    private readonly driver: WebDriver,
  ) {}

  get showsFailure(): boolean {
    return this.#failure !== undefined;
  }

  /** `failure` is absent for a test that passed. No verdict depends on whether the cloud has heard. */
  async tell(test: string, failure?: string): Promise<void> {
    const { vendor } = this;
    const name = oneLine(test);
    const keepsName = this.showsFailure || this.options[vendor.nameOption] !== undefined;
    if (failure !== undefined) this.#failure ??= oneLine(failure);
    // The status goes first: if no cloud takes it out, it fails in the page before a name can run there as code.
    const scripts = [
      vendor.setStatus(this.#failure),
      keepsName ? undefined : vendor.setName(name),
      vendor.note?.(`${name} ${failure === undefined ? 'passed' : 'failed'}`),
    ];
    const send = async () => {
      for (const script of scripts)
        if (script) await sendCommand(this.driver, 'POST', '/execute/sync', { script, args: [] });
    };
    await succeedsWithin(TELL_MS, send());
  }
}

function oneLine(text: string): string {
  return Array.from(redact(text).replace(/\s+/g, ' ').trim()).slice(0, LONGEST_TEXT).join('');
}
