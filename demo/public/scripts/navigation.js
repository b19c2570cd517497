import { api, attempt, find } from './common.js';

find(`nav a[href="${CSS.escape(location.pathname)}"]`)?.setAttribute('aria-current', 'page');

find('#sign-out').addEventListener('click', (event) =>
  attempt(async () => {
    await api('DELETE', '/session');
    location.assign('/sign-in');
  }, event.currentTarget),
);
find('#sign-out').disabled = false;
