import { isatty } from 'node:tty';

export function isCi(): boolean {
  const names = ['CI', 'JENKINS_URL', 'TF_BUILD', 'TEAMCITY_VERSION', 'bamboo_buildKey'];
  return names.some((name) => !['', '0', 'false'].includes(process.env[name]?.toLowerCase() ?? ''));
}

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

/** Someone is there to answer a prompt. */
export function isAttended(): boolean {
  return isatty(0) && isatty(1) && !isCi();
}
