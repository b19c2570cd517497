import { realNow } from '../support/real-time.js';

/** Resolves at Ctrl-C, SIGTERM or a closed terminal. A second one, a moment later, ends the process at once. */
export function interruption(): Promise<void> {
  return new Promise((resolve) => {
    let firstAt: number | undefined;
    const onSignal = () => {
      // npm and npx pass on the signal that the terminal has already sent to us.
      if (realNow() - (firstAt ??= realNow()) > 1000) process.exit(130);
      resolve();
    };
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, onSignal);
  });
}
