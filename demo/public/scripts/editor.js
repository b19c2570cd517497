import { api, attempt, find } from './common.js';

const TEXT_FIELDS = ['name', 'description', 'price', 'category', 'releaseDate', 'colour', 'condition'];
const LARGEST_PHOTO = 200 * 1024;

const form = find('form');
const fields = form.elements;
const id = /^\/products\/(\d+)\//.exec(location.pathname)?.[1];

function showProduct(product) {
  for (const name of TEXT_FIELDS) fields[name].value = product[name];
  for (const box of fields.tags) box.checked = product.tags.includes(box.value);
  fields.inStock.checked = product.inStock;
  find('[data-testid="photo-name"]').textContent = product.photo?.name ?? '';
  find('#delete').hidden = false;
}

async function enteredProduct() {
  const [file] = fields.photo.files;
  return {
    ...Object.fromEntries(TEXT_FIELDS.map((name) => [name, fields[name].value])),
    price: fields.price.valueAsNumber,
    tags: new FormData(form).getAll('tags'),
    inStock: fields.inStock.checked,
    photo: file && { name: file.name, data: await dataUrl(file) },
  };
}

function dataUrl(file) {
  return new Promise((resolve, reject) => {
    const refuse = () => reject(Object.assign(new Error(), { fields: { photo: 'Choose an image of up to 200 kB.' } }));
    if (file.size > LARGEST_PHOTO) return refuse();
    const reader = new FileReader();
    reader.addEventListener('load', () => resolve(reader.result));
    reader.addEventListener('error', refuse);
    reader.readAsDataURL(file);
  });
}

function markInvalid(name, text) {
  const field = find(`[name="${name}"]`, form);
  const message = Object.assign(document.createElement('p'), { id: `${name}-error`, textContent: text });
  message.setAttribute('role', 'alert');
  field.closest('.field, fieldset, label').append(message);
  field.setAttribute('aria-invalid', 'true');
  field.setAttribute('aria-describedby', message.id);
}

function markValid(field) {
  document.getElementById(`${field.name}-error`)?.remove();
  field.removeAttribute('aria-invalid');
  field.removeAttribute('aria-describedby');
}

async function save() {
  form.querySelectorAll('[aria-invalid]').forEach(markValid);
  try {
    await api(id ? 'PUT' : 'POST', id ? `/products/${id}` : '/products', await enteredProduct());
    location.assign('/');
  } catch (error) {
    if (!error.fields) throw error;
    for (const [name, text] of Object.entries(error.fields)) markInvalid(name, text);
    find('[aria-invalid]', form).focus();
  }
}

async function remove() {
  await api('DELETE', `/products/${id}`);
  location.assign('/');
}

form.addEventListener('input', (event) => markValid(event.target));
form.addEventListener('submit', (event) => {
  event.preventDefault();
  attempt(save, find('[type="submit"]', form));
});
find('#delete').addEventListener('click', (event) => {
  if (confirm('Delete this product?')) attempt(remove, event.currentTarget);
});

// The form appears once it is filled in, so that nothing typed is overwritten.
attempt(async () => {
  if (id) showProduct(await api('GET', `/products/${id}`));
  form.hidden = false;
});
