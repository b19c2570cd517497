import { HttpError } from './http.js';

const CATEGORIES = ['Appliances', 'Tableware', 'Tea and coffee'];
const CONDITIONS = ['New', 'Refurbished', 'Used'];
const TAGS = ['Bestseller', 'Eco', 'Gift'];

const DEFAULTS = {
  description: '',
  releaseDate: '',
  colour: '#2f6f62',
  inStock: true,
  tags: [],
  condition: 'New',
  photo: null,
};

// name, price, category, colour, description, and what differs from the defaults
const SEEDS = [
  ['Kettle', 39, 'Appliances', '#2f6f62', 'Boils a litre in three minutes.', { tags: ['Bestseller'] }],
  ['Mug', 8.5, 'Tableware', '#c8553d', 'Stoneware, with room for a long morning.', { tags: ['Gift'] }],
  ['Teapot', 24, 'Tableware', '#35618f', 'Pours six cups and never drips.', { tags: ['Eco', 'Gift'] }],
  ['Toaster', 45, 'Appliances', '#b7862c', 'Two wide slots and seven shades of brown.'],
  ['Green tea', 6.25, 'Tea and coffee', '#5b8c3e', 'A tin of loose sencha leaves.', { tags: ['Eco'] }],
  ['Coffee grinder', 59, 'Appliances', '#6b4f3f', 'Steel burrs, turned by hand.', { inStock: false }],
];

export function seedProducts() {
  return SEEDS.map(([name, price, category, colour, description, rest], index) => {
    const picture = name.toLowerCase().replace(' ', '-');
    const releaseDate = `2024-0${index + 1}-15`;
    return { id: index + 1, ...DEFAULTS, name, price, category, colour, description, releaseDate, picture, ...rest };
  });
}

const isText = (value, longest) => typeof value === 'string' && value.length <= longest;
const isDate = (value) => isText(value, 10) && new Date(value).toJSON()?.slice(0, 10) === value;
const isPrice = (value) => typeof value === 'number' && value > 0 && value <= 10000 && +value.toFixed(2) === value;
const isPhoto = (photo) =>
  isText(photo?.name, 255) && isText(photo.data, 280_000) && /^data:image\/[\w+.-]+;base64,[\w+/=]*$/.test(photo.data);

const RULES = {
  name: [(value) => isText(value, 60) && value.trim() !== '', 'Enter a name of up to 60 characters.'],
  description: [(value) => isText(value, 500), 'Keep the description to 500 characters.'],
  price: [isPrice, 'Enter a price from 0.01 to 10000.'],
  category: [(value) => CATEGORIES.includes(value), 'Choose a category.'],
  releaseDate: [(value) => value === '' || isDate(value), 'Enter a valid date.'],
  colour: [(value) => isText(value, 7) && /^#[\da-f]{6}$/i.test(value), 'Choose a colour.'],
  inStock: [(value) => typeof value === 'boolean', 'Say whether the product is in stock.'],
  tags: [(value) => Array.isArray(value) && value.every((tag) => TAGS.includes(tag)), 'Choose from the listed tags.'],
  condition: [(value) => CONDITIONS.includes(value), 'Choose a condition.'],
  photo: [(value) => value === null || isPhoto(value), 'Choose an image of up to 200 kB.'],
};

/** The editable fields of `input`, with defaults for those left out. `others` are the rest of the catalogue. */
export function checkProduct(input, others) {
  const product = {};
  const problems = {};
  for (const [field, [isValid, message]] of Object.entries(RULES)) {
    product[field] = input[field] ?? DEFAULTS[field];
    if (!isValid(product[field])) problems[field] = message;
  }
  if (Object.keys(problems).length > 0) throw new HttpError(422, 'The product is not valid.', problems);

  const name = product.name.trim();
  if (others.some((other) => other.name.toLowerCase() === name.toLowerCase())) {
    const message = 'A product with this name already exists.';
    throw new HttpError(409, message, { name: message });
  }
  return { ...product, name };
}
