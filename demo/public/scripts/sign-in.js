import { api, attempt, find } from './common.js';

const form = find('form');
const submit = find('button', form);

form.addEventListener('submit', (event) => {
  event.preventDefault();
  attempt(async () => {
    await api('POST', '/session', Object.fromEntries(new FormData(form)));
    location.assign('/');
  }, submit);
});
// Until now, a click would have posted the form to a page that takes no posts.
submit.disabled = false;
