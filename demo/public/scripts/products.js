import { api, attempt, find, fromTemplate, money, showCartCount } from './common.js';

const list = find('#products');
const search = find('#search');
const status = find('#status');
// Additions go one after the other, so that a late answer never shows an older count.
let additions = Promise.resolve();

function picture(product) {
  if (product.photo) return Object.assign(new Image(), { src: product.photo.data, alt: `Photo of ${product.name}` });
  return find(`[data-name="${product.picture}"]`, find('#pictures').content).cloneNode(true);
}

function card(product) {
  const item = fromTemplate('card');
  find('.picture', item).append(picture(product));
  find('.picture', item).style.color = product.colour;
  find('h2', item).textContent = product.name;
  find('.description', item).textContent = product.description;
  find('[data-testid="price"]', item).textContent = money(product.price);
  find('a', item).href = `/products/${product.id}/edit`;
  if (product.inStock) find('.sold-out', item).remove();

  const button = find('button', item);
  button.disabled = !product.inStock;
  button.addEventListener('click', () => {
    additions = additions.then(() => attempt(() => addToCart(product)));
  });
  return item;
}

async function addToCart(product) {
  const cart = await api('POST', '/cart/items', { productId: product.id });
  showCartCount(cart.count);
  status.textContent = `Added ${product.name} to your cart.`;
}

function show(products) {
  const query = search.value.trim().toLowerCase();
  const matches = products.filter((product) => product.name.toLowerCase().includes(query));
  list.replaceChildren(...matches.map(card));
  const count = matches.length === 1 ? '1 product' : `${matches.length} products`;
  status.textContent = matches.length === 0 ? 'No products match your search.' : count;
}

attempt(async () => {
  const products = await api('GET', '/products');
  show(products);
  list.removeAttribute('aria-busy');
  search.addEventListener('input', () => show(products));
});
