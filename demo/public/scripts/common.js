export const find = (selector, root = document) => root.querySelector(selector);
export const fromTemplate = (id) => document.getElementById(id).content.firstElementChild.cloneNode(true);
export const money = (amount) => `$${amount.toFixed(2)}`;

export function showCartCount(count) {
  find('#cart-count').textContent = count;
}

export async function api(method, path, body) {
  const response = await fetch(`/api${path}`, {
    method,
    headers: body ? { 'Content-Type': 'application/json' } : {},
    body: body && JSON.stringify(body),
  });
  const data = response.status === 204 ? undefined : await response.json();
  if (response.ok) return data;
  if (response.status === 401 && location.pathname !== '/sign-in') location.assign('/sign-in');
  throw Object.assign(new Error(data.error), { fields: data.fields });
}

/** Runs what the visitor asked for, and shows a failure on the page. `button` is disabled meanwhile. */
export async function attempt(action, button) {
  const problem = find('#problem');
  problem.hidden = true;
  if (button) button.disabled = true;
  try {
    await action();
  } catch (error) {
    problem.textContent = error.message;
    problem.hidden = false;
  } finally {
    if (button) button.disabled = false;
  }
}
