import type { WebDriver } from 'selenium-webdriver';
import { sendCommand, supervisedDriver } from '../session/selenium.js';
import type { Session } from '../session/session.js';
import type { Tab } from './channel.js';

const lastUser = new WeakMap<Session, WebDriver>();

/** For channels whose own commands do not move the driver. Several windows' drivers share the one session. */
export async function driverOnWindow(
  session: Session,
  handle: string,
  around: Parameters<Tab['driver']>[0],
): Promise<WebDriver> {
  const { driver } = session;
  if (!driver)
    throw new Error('driver() needs geckodriver, which is not on PATH. Install it, or run Firefox on a Grid.');
  const takeOver = async () => {
    if (lastUser.get(session) === supervised) return;
    lastUser.set(session, supervised);
    // The driver learns of new windows when it lists them.
    await sendCommand(driver, 'GET', '/window/handles');
    await sendCommand(driver, 'POST', '/window', { handle });
  };
  const supervised = supervisedDriver(driver, (name, send) => around(name, () => takeOver().then(send)));
  await takeOver();
  return supervised;
}
