import { api, attempt, find, fromTemplate, money, showCartCount } from './common.js';

const status = find('#status');
const total = find('[data-testid="total"]');

function row(item) {
  const element = fromTemplate('row');
  [item.name, item.quantity, money(item.amount)].forEach((text, index) => (element.cells[index].textContent = text));
  const button = find('button', element);
  button.addEventListener('click', () =>
    attempt(async () => show(await api('DELETE', `/cart/items/${item.productId}`)), button),
  );
  return element;
}

function show(cart) {
  showCartCount(cart.count);
  find('tbody').replaceChildren(...cart.items.map(row));
  total.textContent = money(cart.total);
  find('#contents').hidden = cart.count === 0;
  status.textContent = 'Your cart is empty.';
  status.hidden = cart.count > 0;
}

async function checkOut() {
  const order = await api('POST', '/orders');
  show({ items: [], count: 0, total: 0 });
  status.hidden = true;
  find('[data-testid="order-number"]').textContent = order.id;
  find('#receipt').href = `/api/orders/${order.id}/receipt`;
  find('#confirmation').hidden = false;
  find('#confirmation h2').focus();
}

find('#check-out').addEventListener('click', (event) => {
  if (confirm(`Place this order for ${total.textContent}?`)) attempt(checkOut, event.currentTarget);
});

attempt(async () => show(await api('GET', '/cart')));
